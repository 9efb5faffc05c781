/** Random numbers that are the same on every VM. */
final class Dice {
    private static final int[] INTS = {0, -1, 1, 2, -2, 31, 32, 127, 128, -128, 255, 256, 32767, -32768, 65535,
        Integer.MAX_VALUE, Integer.MIN_VALUE, Integer.MIN_VALUE + 1, Integer.MAX_VALUE - 1, Integer.MAX_VALUE - 20};
    private static final double[] DOUBLES = {0.0, -0.0, Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY,
        0x1p31, -0x1p63, 1e300, Float.MIN_VALUE, -0.5, Double.NaN};

    private long state;

    Dice(long seed) {
        state = seed * 0x9e3779b97f4a7c15L;
    }

    private long next() {
        state = state * 6364136223846793005L + 1442695040888963407L;
        return state ^ state >>> 32;
    }

    int below(int bound) {
        state = state * 6364136223846793005L + 1442695040888963407L;
        return (int) (state >>> 33) % bound;
    }

    int wildInt() {
        return below(2) == 0 ? INTS[below(INTS.length)] : (int) next();
    }

    long wildLong() {
        return below(2) == 0 ? (long) wildInt() << 32 * below(2) : next();
    }

    double specialDouble() {
        return DOUBLES[below(DOUBLES.length)];
    }

    double wildDouble() {
        return below(12) == 0 ? specialDouble() : wildInt() / 1024.0;
    }
}
