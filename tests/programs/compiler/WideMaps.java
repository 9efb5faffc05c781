//! compiled: ->bytes( ->shorts( ->ints( ->longs( ->floats( ->doubles(
/** Each operation that a kernel has, on lanes of each size, at every alignment and length, with arrays that overlap. */
public class WideMaps {
    static final int SIZE = 330;
    static final float[] ODD = {0f, -0f, Float.NaN, Float.POSITIVE_INFINITY, Float.MIN_VALUE, 2.5f, -3.5f, -0.5f};
    static long state = 1;

    static long next() {
        state = state * 6364136223846793005L + 1442695040888963407L;
        return state >> (state >>> 58);
    }

    static float nextFloat() {
        long bits = next();
        return (bits & 3) == 0 ? ODD[(int) (bits >> 2) & 7] : (short) bits / 8f;
    }

    static void bytes(int which, byte[] to, byte[] x, byte[] y, int from, int n, int by, int k) {
        switch (which) {
            case 0: for (int i = from; i < n; i++) to[i] = (byte) (x[i] + y[i + by]); break;
            case 1: for (int i = from; i < n; i++) to[i] = (byte) (x[i] - k); break;
            case 2: for (int i = from; i < n; i++) to[i] = (byte) (-x[i] ^ y[i]); break;
            case 3: for (int i = from; i < n; i++) to[i] = (byte) (x[i] & k | y[i]); break;
            case 4: for (int i = from; i < n; i++) to[i] = (byte) (Math.min(x[i], y[i])); break;
            case 5: for (int i = from; i < n; i++) to[i] = (byte) (Math.max(x[i], y[i + 1])); break;
            case 6: for (int i = from; i < n; i++) to[i] = (byte) (x[i] > y[i] ? k : 3); break;
            case 7: for (int i = from; i < n; i++) to[i] = (byte) (x[i] == y[i] ? 1 : k); break;
            case 8: for (int i = from; i < n; i++) to[i] = (byte) (x[i] >= y[i] ? 5 : k); break;
            default:
        }
    }

    static void checkBytes() {
        byte[] seeds = new byte[3 * SIZE], to = new byte[SIZE], x = new byte[SIZE], y = new byte[SIZE];
        for (int i = 0; i < seeds.length; i++) seeds[i] = (byte) next();
        for (int which = 0; which < 9; which++) {
            long hash = 0;
            for (int round = 0; round < 96; round++) {
                System.arraycopy(seeds, round, x, 0, SIZE);
                System.arraycopy(seeds, SIZE + round * 3, y, 0, SIZE);
                int from = 34 + round % 33, n = from + (round < 8 ? 228 : round * 37 % 229), by = round % 68 - 34;
                bytes(which, round % 2 == 0 ? to : y, x, y, from, n, by, (int) next());
                for (byte value : round % 2 == 0 ? to : y) hash = hash * 31 + value;
            }
            System.out.println(hash);
        }
    }

    static void shorts(int which, short[] to, short[] x, short[] y, int from, int n, int by, int k) {
        switch (which) {
            case 0: for (int i = from; i < n; i++) to[i] = (short) (x[i] + y[i + by]); break;
            case 1: for (int i = from; i < n; i++) to[i] = (short) (x[i] - k); break;
            case 2: for (int i = from; i < n; i++) to[i] = (short) (-x[i] ^ y[i]); break;
            case 3: for (int i = from; i < n; i++) to[i] = (short) (x[i] & k | y[i]); break;
            case 4: for (int i = from; i < n; i++) to[i] = (short) (Math.min(x[i], y[i])); break;
            case 5: for (int i = from; i < n; i++) to[i] = (short) (Math.max(x[i], y[i + 1])); break;
            case 6: for (int i = from; i < n; i++) to[i] = (short) (x[i] > y[i] ? k : 3); break;
            case 7: for (int i = from; i < n; i++) to[i] = (short) (x[i] == y[i] ? 1 : k); break;
            case 8: for (int i = from; i < n; i++) to[i] = (short) (x[i] >= y[i] ? 5 : k); break;
            case 9: for (int i = from; i < n; i++) to[i] = (short) (x[i] * y[i]); break;
            case 10: for (int i = from; i < n; i++) to[i] = (short) ((x[i] << 3) + (y[i] >> 5)); break;
            default:
        }
    }

    static void checkShorts() {
        short[] seeds = new short[3 * SIZE], to = new short[SIZE], x = new short[SIZE], y = new short[SIZE];
        for (int i = 0; i < seeds.length; i++) seeds[i] = (short) next();
        for (int which = 0; which < 11; which++) {
            long hash = 0;
            for (int round = 0; round < 96; round++) {
                System.arraycopy(seeds, round, x, 0, SIZE);
                System.arraycopy(seeds, SIZE + round * 3, y, 0, SIZE);
                int from = 34 + round % 33, n = from + (round < 8 ? 228 : round * 37 % 229), by = round % 68 - 34;
                shorts(which, round % 2 == 0 ? to : y, x, y, from, n, by, (int) next());
                for (short value : round % 2 == 0 ? to : y) hash = hash * 31 + value;
            }
            System.out.println(hash);
        }
    }

    static void ints(int which, int[] to, int[] x, int[] y, int from, int n, int by, int k) {
        switch (which) {
            case 0: for (int i = from; i < n; i++) to[i] = x[i] + y[i + by]; break;
            case 1: for (int i = from; i < n; i++) to[i] = x[i] - k; break;
            case 2: for (int i = from; i < n; i++) to[i] = -x[i] ^ y[i]; break;
            case 3: for (int i = from; i < n; i++) to[i] = x[i] & k | y[i]; break;
            case 4: for (int i = from; i < n; i++) to[i] = Math.min(x[i], y[i]); break;
            case 5: for (int i = from; i < n; i++) to[i] = Math.max(x[i], y[i + 1]); break;
            case 6: for (int i = from; i < n; i++) to[i] = x[i] > y[i] ? k : 3; break;
            case 7: for (int i = from; i < n; i++) to[i] = x[i] == y[i] ? 1 : k; break;
            case 8: for (int i = from; i < n; i++) to[i] = x[i] >= y[i] ? 5 : k; break;
            case 9: for (int i = from; i < n; i++) to[i] = x[i] * y[i]; break;
            case 10: for (int i = from; i < n; i++) to[i] = Math.abs(x[i]); break;
            case 11: for (int i = from; i < n; i++) to[i] = (x[i] << 3) + (y[i] >> 5) + (y[i] >>> 31); break;
            case 12: for (int i = from; i < n; i++) to[i] = (x[i] << k) + (y[i] >> k) + (y[i] >>> -k); break;
            case 13: for (int i = from; i < n; i++) to[i] = Float.floatToRawIntBits((float) x[i]); break;
            default:
        }
    }

    static void checkInts() {
        int[] seeds = new int[3 * SIZE], to = new int[SIZE], x = new int[SIZE], y = new int[SIZE];
        for (int i = 0; i < seeds.length; i++) seeds[i] = (int) next();
        for (int which = 0; which < 14; which++) {
            long hash = 0;
            for (int round = 0; round < 96; round++) {
                System.arraycopy(seeds, round, x, 0, SIZE);
                System.arraycopy(seeds, SIZE + round * 3, y, 0, SIZE);
                int from = 34 + round % 33, n = from + (round < 8 ? 228 : round * 37 % 229), by = round % 68 - 34;
                ints(which, round % 2 == 0 ? to : y, x, y, from, n, by, (int) next());
                for (int value : round % 2 == 0 ? to : y) hash = hash * 31 + value;
            }
            System.out.println(hash);
        }
    }

    static void longs(int which, long[] to, long[] x, long[] y, int from, int n, int by, long k) {
        switch (which) {
            case 0: for (int i = from; i < n; i++) to[i] = x[i] + y[i + by]; break;
            case 1: for (int i = from; i < n; i++) to[i] = x[i] - k; break;
            case 2: for (int i = from; i < n; i++) to[i] = -x[i] ^ y[i]; break;
            case 3: for (int i = from; i < n; i++) to[i] = x[i] & k | y[i]; break;
            case 4: for (int i = from; i < n; i++) to[i] = x[i] > y[i] ? k : 3; break;
            case 5: for (int i = from; i < n; i++) to[i] = x[i] == y[i] ? 1 : k; break;
            case 6: for (int i = from; i < n; i++) to[i] = x[i] >= y[i] ? 5 : k; break;
            case 7: for (int i = from; i < n; i++) to[i] = (x[i] << 33) + (y[i] >>> 5); break;
            case 8: for (int i = from; i < n; i++) to[i] = (x[i] << k) + (y[i] >>> -k); break;
            default:
        }
    }

    static void checkLongs() {
        long[] seeds = new long[3 * SIZE], to = new long[SIZE], x = new long[SIZE], y = new long[SIZE];
        for (int i = 0; i < seeds.length; i++) seeds[i] = next();
        for (int which = 0; which < 9; which++) {
            long hash = 0;
            for (int round = 0; round < 96; round++) {
                System.arraycopy(seeds, round, x, 0, SIZE);
                System.arraycopy(seeds, SIZE + round * 3, y, 0, SIZE);
                int from = 34 + round % 33, n = from + (round < 8 ? 228 : round * 37 % 229), by = round % 68 - 34;
                longs(which, round % 2 == 0 ? to : y, x, y, from, n, by, next());
                for (long value : round % 2 == 0 ? to : y) hash = hash * 31 + value;
            }
            System.out.println(hash);
        }
    }

    static void floats(int which, float[] to, float[] x, float[] y, int from, int n, int by, float k) {
        switch (which) {
            case 0: for (int i = from; i < n; i++) to[i] = x[i] + y[i + by]; break;
            case 1: for (int i = from; i < n; i++) to[i] = k * x[i] - y[i]; break;
            case 2: for (int i = from; i < n; i++) to[i] = x[i] / y[i + 1]; break;
            case 3: for (int i = from; i < n; i++) to[i] = -Math.abs(x[i]); break;
            case 4: for (int i = from; i < n; i++) to[i] = Math.fma(x[i], k, y[i]); break;
            case 5: for (int i = from; i < n; i++) to[i] = Math.fma(x[i], x[i], x[i]); break;
            case 6: for (int i = from; i < n; i++) to[i] = x[i] < y[i] ? k : 1; break;
            case 7: for (int i = from; i < n; i++) to[i] = x[i] >= y[i] ? k : 2; break;
            case 8: for (int i = from; i < n; i++) to[i] = !(x[i] <= y[i]) ? k : 3; break;
            case 9: for (int i = from; i < n; i++) to[i] = x[i] != y[i] ? k : 4; break;
            case 10: for (int i = from; i < n; i++) to[i] = Math.min(x[i], y[i]); break;
            case 11: for (int i = from; i < n; i++) to[i] = Math.max(x[i], y[i]); break;
            default:
        }
    }

    static void checkFloats() {
        float[] seeds = new float[3 * SIZE], to = new float[SIZE], x = new float[SIZE], y = new float[SIZE];
        for (int i = 0; i < seeds.length; i++) seeds[i] = nextFloat();
        for (int which = 0; which < 12; which++) {
            long hash = 0;
            for (int round = 0; round < 96; round++) {
                System.arraycopy(seeds, round, x, 0, SIZE);
                System.arraycopy(seeds, SIZE + round * 3, y, 0, SIZE);
                int from = 34 + round % 33, n = from + (round < 8 ? 228 : round * 37 % 229), by = round % 68 - 34;
                floats(which, round % 2 == 0 ? to : y, x, y, from, n, by, nextFloat());
                for (float value : round % 2 == 0 ? to : y) hash = hash * 31 + Float.floatToIntBits(value);
            }
            System.out.println(hash);
        }
    }

    static void doubles(int which, double[] to, double[] x, double[] y, int from, int n, int by, double k) {
        switch (which) {
            case 0: for (int i = from; i < n; i++) to[i] = x[i] + y[i + by]; break;
            case 1: for (int i = from; i < n; i++) to[i] = k * x[i] - y[i]; break;
            case 2: for (int i = from; i < n; i++) to[i] = x[i] / y[i + 1]; break;
            case 3: for (int i = from; i < n; i++) to[i] = -Math.abs(x[i]); break;
            case 4: for (int i = from; i < n; i++) to[i] = Math.fma(x[i], k, y[i]); break;
            case 5: for (int i = from; i < n; i++) to[i] = Math.fma(x[i], x[i], x[i]); break;
            case 6: for (int i = from; i < n; i++) to[i] = x[i] < y[i] ? k : 1; break;
            case 7: for (int i = from; i < n; i++) to[i] = x[i] >= y[i] ? k : 2; break;
            case 8: for (int i = from; i < n; i++) to[i] = !(x[i] <= y[i]) ? k : 3; break;
            case 9: for (int i = from; i < n; i++) to[i] = x[i] != y[i] ? k : 4; break;
            case 10: for (int i = from; i < n; i++) to[i] = Math.sqrt(x[i]); break;
            case 11: for (int i = from; i < n; i++) to[i] = Math.floor(x[i]) + 7 * Math.ceil(y[i]); break;
            case 12: for (int i = from; i < n; i++) to[i] = Math.rint(x[i]); break;
            case 13: for (int i = from; i < n; i++) to[i] = Math.min(x[i], y[i]); break;
            case 14: for (int i = from; i < n; i++) to[i] = Math.max(x[i], y[i]); break;
            default:
        }
    }

    static void checkDoubles() {
        double[] seeds = new double[3 * SIZE], to = new double[SIZE], x = new double[SIZE], y = new double[SIZE];
        for (int i = 0; i < seeds.length; i++) seeds[i] = nextFloat();
        for (int which = 0; which < 15; which++) {
            long hash = 0;
            for (int round = 0; round < 96; round++) {
                System.arraycopy(seeds, round, x, 0, SIZE);
                System.arraycopy(seeds, SIZE + round * 3, y, 0, SIZE);
                int from = 34 + round % 33, n = from + (round < 8 ? 228 : round * 37 % 229), by = round % 68 - 34;
                doubles(which, round % 2 == 0 ? to : y, x, y, from, n, by, nextFloat());
                for (double value : round % 2 == 0 ? to : y) hash = hash * 31 + Double.doubleToLongBits(value);
            }
            System.out.println(hash);
        }
    }

    public static void main(String[] args) {
        checkBytes();
        checkShorts();
        checkInts();
        checkLongs();
        checkFloats();
        checkDoubles();
    }
}
