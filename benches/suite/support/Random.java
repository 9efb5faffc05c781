package support;

/** Repeatable input that needs no JDK. */
public final class Random {
    private long state;

    public Random(long seed) {
        state = seed;
    }

    public int next() {
        state = state * 6364136223846793005L + 1442695040888963407L;
        return (int) (state >>> 33);
    }

    public int below(int bound) {
        return next() % bound;
    }

    public int[] ints(int length, int bound) {
        int[] values = new int[length];
        for (int i = 0; i < length; i++) {
            values[i] = below(bound);
        }
        return values;
    }

    public byte[] bytes(int length) {
        byte[] values = new byte[length];
        for (int i = 0; i < length; i++) {
            values[i] = (byte) next();
        }
        return values;
    }

    public double[] doubles(int length) {
        double[] values = new double[length];
        for (int i = 0; i < length; i++) {
            values[i] = next() / 2147483648.0;
        }
        return values;
    }

    public double[][] matrix(int size) {
        double[][] rows = new double[size][];
        for (int i = 0; i < size; i++) {
            rows[i] = doubles(size);
        }
        return rows;
    }

    /** Words of two to eight letters, drawn from a vocabulary of the given size. */
    public String[] words(int count, int vocabulary) {
        String[] words = new String[count];
        for (int i = 0; i < count; i++) {
            Random letters = new Random(below(vocabulary));
            char[] word = new char[2 + letters.below(7)];
            for (int j = 0; j < word.length; j++) {
                word[j] = (char) ('a' + letters.below(26));
            }
            words[i] = new String(word);
        }
        return words;
    }
}
