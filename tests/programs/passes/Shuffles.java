/** Cases for the loops that the {@code vectorise} pass has to shuffle, mask or stop: see docs/testing.md. */
public class Shuffles {
    static void changesRecordsOfThree(byte[] rgb, int[] grey) {
        for (int i = 0; i < grey.length; i++) {
            grey[i] = (rgb[3 * i] & 0xff) - rgb[3 * i + 2];
        }
    }

    static void changesInterleaving(float[] to, float[] from, int n) {
        for (int i = 0; i < n; i += 2) {
            to[i + 1] = from[i];
            to[i] = -from[i + 1];
        }
    }

    static void changesUnrolledByHand(long[] a, long[] b, int n) {
        for (int i = 0; i < n; i += 2) {
            a[i] += b[i];
            a[i + 1] += b[i + 1];
        }
    }

    static void changesReversal(short[] to, short[] from) {
        for (int i = 0; i < from.length; i++) {
            to[i] = from[from.length - 1 - i];
        }
    }

    static void changesSomeStores(double[] a, double limit) {
        for (int i = 0; i < a.length; i++) {
            if (a[i] > limit) {
                a[i] = limit;
            }
        }
    }

    static int changesSearch(int[] a, int limit) {
        int i = 0;
        while (i < a.length && a[i] <= limit) {
            i++;
        }
        return i;
    }

    static float changesGreatest(float[] a, float best) {
        for (float value : a) {
            if (value > best) {
                best = value;
            }
        }
        return best;
    }

    static void changesQuotients(int[] a, int divisor) {
        for (int i = 0; i < a.length; i++) {
            a[i] /= divisor;
        }
    }

    static void leavesGaps(int[] a, int n) {
        for (int i = 0; i < n; i += 2) {
            a[i] = i;
        }
    }

    static long checksum() {
        long hash = 0;
        for (int n = 2; n < 150; n += 7) {
            byte[] bytes = new byte[3 * n];
            short[] shorts = new short[n];
            int[] ints = new int[n];
            long[] longs = new long[n];
            float[] floats = new float[n];
            double[] doubles = new double[n];
            for (int i = 0; i < bytes.length; i++) {
                bytes[i] = (byte) (i * 37);
                doubles[i / 3] = floats[i / 3] = longs[i / 3] = shorts[i / 3] = (short) (i * i % 1001);
            }
            short[] reversed = new short[n];
            changesRecordsOfThree(bytes, ints);
            changesInterleaving(floats, floats.clone(), n & ~1);
            changesInterleaving(floats, floats, n & ~1);
            changesUnrolledByHand(longs, longs, n & ~1);
            changesReversal(reversed, shorts);
            changesReversal(shorts, shorts);
            changesSomeStores(doubles, 500);
            hash = hash * 31 + changesSearch(ints, 250);
            ints[n / 2] = Integer.MIN_VALUE;
            changesQuotients(ints, n % 3 == 0 ? -1 : 3);
            leavesGaps(ints, n);
            float[] zeros = new float[n];
            zeros[0] = -0f;
            hash += Float.floatToIntBits(changesGreatest(floats, -1)) ^ Float.floatToIntBits(changesGreatest(zeros, -1)) >> 7;
            for (int i = 0; i < n; i++) {
                hash = hash * 31 + ints[i] + longs[i] + shorts[i] + 3 * reversed[i] + (long) (floats[i] + 5 * doubles[i]);
            }
        }
        return hash;
    }

    public static void main(String[] args) {
        System.out.println(checksum());
    }
}
