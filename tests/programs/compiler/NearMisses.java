//! compiled: ->stride( ->tally( ->readBehind( ->alternate( ->widen( ->quotient(
/** Code that looks like what a pass takes, but differs in one detail that the pass must notice. */
public class NearMisses {
    static class Finalizable {
        static volatile int finalized;
        int value;

        @Override
        protected void finalize() {
            synchronized (Finalizable.class) {
                finalized++;
            }
        }
    }

    static class Pair {
        int left, right;
    }

    static Object kept;
    static int calls;

    /** The index may fall as well as rise. */
    static int stride(int[] values, int at, int stride, int count) {
        int sum = 0;
        for (int i = 0; i < count; i++, at += stride) sum += values[at];
        return sum;
    }

    static int strideOrFail(int[] values, int at, int stride, int count) {
        try {
            // Only late calls start near enough to the bottom to fall off it.
            return stride(values, at > 25 ? 40 : 5, stride, count);
        } catch (ArrayIndexOutOfBoundsException expected) {
            return -1;
        }
    }

    /** Both ways store to one array, but not to one element. */
    static void tally(int[] values, int[] last) {
        for (int value : values) {
            if ((value & 4) == 0) {
                last[0] = value;
            } else {
                last[1] = value;
            }
        }
    }

    /** The element that does not move is the last one written, and is read after that. */
    static void readBehind(int[] values, int[] copies, int fixed, int count) {
        for (int i = 0; i < count; i++) {
            values[i] = i;
            copies[i] = values[fixed];
        }
    }

    /** This is no sum. */
    static int alternate(int[] values) {
        int result = 0;
        for (int value : values) result = value - result;
        return result;
    }

    /** A loop that is long by its profile has its stores aligned, even when it turns out short. */
    static void widen(int[] wide, byte[] narrow, int from, int to) {
        for (int i = from; i < to; i++) wide[i] += narrow[i];
    }

    static int quotient(int a, int b) {
        return a / b;
    }

    /** The object does not escape, but must still be finalized. */
    static int finalizable(int value) {
        Finalizable object = new Finalizable();
        object.value = value;
        return object.value;
    }

    /** Only the handler wants the name, and making the exception may move it. */
    static String onlyHandlerUses(String name, int length) {
        try {
            kept = new int[length];
            return null;
        } catch (NegativeArraySizeException expected) {
            return name;
        }
    }

    /** Making the pair again, to deoptimise, may move the name. */
    static String outlivesRemaking(String name, int divisor) {
        Pair pair = new Pair();
        pair.left = 7;
        try {
            pair.right = 100 / divisor;
        } catch (ArithmeticException expected) {
            return name + pair.left;
        }
        return pair.right > 100 ? name : null;
    }

    static void countThenThrow(int depth, boolean fails) {
        if (depth > 0) {
            countThenThrow(depth - 1, fails);
            return;
        }
        calls++;
        if (fails) throw new IllegalStateException();
    }

    /** A call that has thrown, to a handler that was not compiled, is not made again. */
    static int countsOnce(boolean fails) {
        try {
            countThenThrow(5, fails);
        } catch (IllegalStateException expected) {
            return calls;
        }
        return -1;
    }

    static int hash(int[] values) {
        int hash = 0;
        for (int value : values) hash = 31 * hash + value;
        return hash;
    }

    public static void main(String[] args) {
        int[] values = new int[64];
        int[] copies = new int[64];
        int[] last = new int[2];
        int[] wide = new int[600];
        byte[] narrow = new byte[600];
        for (int i = 0; i < narrow.length; i++) narrow[i] = (byte) (i * 7 + 1);
        long total = 0;
        for (int n = 0; n < 80; n++) {
            readBehind(values, copies, 63, 64);
            total = total * 3 + hash(copies);
            for (int i = 0; i < values.length; i++) values[i] = (i + n) * 37 % 101;
            tally(values, last);
            widen(wide, narrow, 0, 600);
            total += strideOrFail(values, 97 - n, n % 5 - 2, 10 + args.length) + hash(last) + alternate(values) + quotient(n, n - 100);
            total += finalizable(n);
            onlyHandlerUses("", 1);
            outlivesRemaking("", n + 1);
            countsOnce(false);
        }
        System.out.println(total);
        for (int from = 0; from < 4; from++) {
            for (int to = 8; to < 48; to++) widen(wide, narrow, from, to);
        }
        System.out.println(hash(wide));
        System.out.println(countsOnce(true));
        System.out.println(quotient(Integer.MIN_VALUE, -1));
        System.out.println(onlyHandlerUses("name" + args.length, -1));
        System.out.println(outlivesRemaking("name" + args.length, 0));
        // HotSpot may return from both before it has queued the objects.
        for (int attempt = 0; attempt < 200 && Finalizable.finalized < 80; attempt++) {
            System.gc();
            System.runFinalization();
        }
        System.out.println(Finalizable.finalized);
    }
}
