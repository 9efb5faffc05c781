//! compiled: ->maps( ->reductions( ->idioms(
/** Maps, reductions and bulk idioms over every element type, at every length around the vector widths. */
public class Vectors {
    static final int SIZE = 72;
    static byte[] b = new byte[SIZE];
    static byte[] b2 = new byte[SIZE];
    static short[] s = new short[SIZE];
    static char[] c = new char[SIZE];
    static int[] w = new int[SIZE];
    static long[] j = new long[SIZE];
    static float[] f = new float[SIZE];
    static double[] d = new double[SIZE];

    static void seed(long v) {
        for (int i = 0; i < SIZE; i++) {
            v = v * 6364136223846793005L + 1442695040888963407L;
            b[i] = (byte) (v >> 56);
            b2[i] = (byte) (v >> 48);
            s[i] = (short) (v >> 40);
            c[i] = (char) (v >> 24);
            w[i] = (int) (v >> 32);
            j[i] = v;
        }
    }

    static void maps(int from, int n, int k) {
        for (int i = from; i < n; i++) b[i] = (byte) (((b[i] & 0xff) + (b2[i] & 0xff) + 1) >> 1);
        for (int i = from; i < n; i++) b2[i] = (byte) (b2[i] >>> 3);
        for (int i = from; i < n; i++) s[i] = (short) (s[i] * b[i] >> k);
        for (int i = from; i < n; i++) c[i] = (char) Math.min(c[i] + 30000, 65535);
        for (int i = from; i < n; i++) s[i] = (short) Math.max(s[i], c[i]);
        for (int i = from; i < n; i++) w[i] = Math.abs(w[i]) * k + (w[i] >>> k) - i;
        for (int i = from; i < n; i++) j[i] = j[i] * w[i] ^ j[i] >> k;
        for (int i = from; i < n; i++) f[i] = w[i] * 0.5f;
        for (int i = from; i < n; i++) d[i] = f[i] / (double) s[i];
        for (int i = from; i < n; i++) w[i] = w[i] > 0 ? (int) d[i] : c[i];
    }

    static long reductions(int from, int n) {
        int bytes = 0;
        int products = 0;
        int differences = 0;
        int least = Integer.MAX_VALUE;
        int most = 0;
        long wide = 0;
        long bits = 0;
        int count = 0;
        for (int i = from; i < n; i++) bytes += b[i];
        for (int i = from; i < n; i++) products += s[i] * c[i];
        for (int i = from; i < n; i++) differences += Math.abs(b[i] - b2[i]);
        for (int i = from; i < n; i++) least = Math.min(least, w[i]);
        for (int i = from; i < n; i++) if (c[i] > most) most = c[i];
        for (int i = from; i < n; i++) wide += w[i];
        for (int i = from; i < n; i++) bits ^= j[i];
        for (int i = from; i < n; i++) if (b2[i] < 0) count++;
        return bytes + 3L * products + 5L * differences + 7L * least + 11L * most + wide + bits + 13L * count;
    }

    static int idioms(int from, int n) {
        for (int i = from; i < n; i++) s[i] = (short) -n;
        for (int i = from; i < n - 3; i++) b2[i] = b[i];
        int same = from;
        while (same < SIZE && b[same] == b2[same]) same++;
        int found = 0;
        while (found < n && b[found] != b[SIZE / 2]) found++;
        int hash = 1;
        for (int i = 0; i < n; i++) hash = 31 * hash + c[i];
        return same + 100 * found + hash;
    }

    public static void main(String[] args) {
        long hash = 0;
        for (int n = 0; n <= 2 * SIZE; n++) {
            int from = n / SIZE * 3;
            int to = SIZE - n % SIZE;
            seed(n);
            maps(from, to, n);
            hash = hash * 31 + reductions(from, to) + idioms(from, to) + reductions(0, SIZE);
            if (n % 12 == 0) {
                System.out.println(hash);
            }
        }
    }
}
