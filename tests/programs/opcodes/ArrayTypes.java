//! compiled: ->store( ->load( ->shapes(
/** Arrays of every type and several dimensions. */
public class ArrayTypes {
    static boolean[] z = new boolean[5];
    static byte[] b = {-128, 127, -1, 0, 1};
    static char[] c = {0, 0xffff, 0x8000, 'a', 0xd800};
    static short[] s = {-32768, 32767, -1, 0, 1};
    static int[] i = {Integer.MIN_VALUE, Integer.MAX_VALUE, -1, 0, 1};
    static long[] j = {Long.MIN_VALUE, Long.MAX_VALUE, -1, 0, 1};
    static float[] f = {-0f, 1.5f, Float.MIN_VALUE, 0, 1};
    static double[] d = {-0d, 1.5, Double.MIN_VALUE, 0, 1};
    static String[] o = {"a", null, "ccc", "", "ee"};

    static void store(int at, long v) {
        z[at] = v < 0;
        b[at] = (byte) v;
        c[at] = (char) v;
        s[at] = (short) v;
        i[at] = (int) v;
        j[at] = v;
        f[at] = v;
        d[at] = v;
        o[at] = v < 0 ? "negative" : null;
    }

    static long load(int at) {
        return (z[at] ? 1 : 0) + b[at] * 3L + c[at] * 5L + s[at] * 7L + i[at] * 11L + j[at]
            + Float.floatToRawIntBits(f[at]) + Double.doubleToRawLongBits(d[at]) + (o[at] == null ? 0 : o[at].length());
    }

    static int shapes(int n) {
        long[][][] cube = new long[2][n % 3][];
        int[] literal = {n, n + 1, n + 2, n + 3, n + 4, n + 5, n + 6};
        return cube[1].length + literal[n % 7] + new byte[n].length + (n % 3 > 0 && cube[0][0] == null ? 100 : 0);
    }

    public static void main(String[] args) {
        for (int at = 0; at < 5; at++) {
            System.out.println(load(at));
        }
        long v = 1;
        long sum = 0;
        for (int n = 0; n < 80; n++) {
            v = v * 6364136223846793005L + 1442695040888963407L;
            store(n % 5, v);
            sum = sum * 31 + load(n % 5) + load((n + 1) % 5) + load((n + 4) % 5) + shapes(n);
        }
        System.out.println(sum);
        int[][] grid = new int[3][4];
        grid[1][2] = 5;
        int[][] copy = grid.clone();
        System.out.println((copy != grid) + " " + (copy[1] == grid[1]) + " " + grid[0][2] + grid[1].clone()[2]);
        System.out.println(grid.getClass().getName() + " " + new String[0][0].getClass().getName());
    }
}
