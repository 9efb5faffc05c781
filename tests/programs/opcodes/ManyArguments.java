//! compiled: ->mixed( ->floats( ->rotate(
/** More arguments of each kind than either architecture has registers for, through every kind of call. */
public class ManyArguments {
    interface Wide {
        double mixed(int a, long b, float c, double d, Object e, byte f, long g, char h, double i, short j, boolean k,
            float l, int[] m, long n, int o, double p, String q, int r);
    }

    static class Base implements Wide {
        Object kept;

        @Override
        public double mixed(int a, long b, float c, double d, Object e, byte f, long g, char h, double i, short j,
                boolean k, float l, int[] m, long n, int o, double p, String q, int r) {
            kept = new int[1];
            return a + 2 * b + 3 * c + 4 * d + (e == this ? 5 : 0) + 6 * f + 7 * g + 8 * h + 9 * i + 10 * j
                + (k ? 11 : 0) + 12 * l + 13 * m[0] + 14 * n + 15 * o + 16 * p + 17 * q.length() + 18 * r;
        }
    }

    static class Derived extends Base {
        @Override
        public double mixed(int a, long b, float c, double d, Object e, byte f, long g, char h, double i, short j,
                boolean k, float l, int[] m, long n, int o, double p, String q, int r) {
            return super.mixed(r, n, l, p, e, f, b, h, d, j, !k, c, m, g, a, i, q, o) + 0.5;
        }
    }

    static double floats(float a, double b, float c, double d, float e, double f, float g, double h, float i, double j,
            float k, double l) {
        return a - 2 * b + 3 * c - 4 * d + 5 * e - 6 * f + 7 * g - 8 * h + 9 * i - 10 * j + 11 * k - 12 * l;
    }

    private long rotate(int n, long a, long b, long c, long d, long e, long f, long g, long h, long i, long j) {
        return n == 0 ? a - b + 2 * c - 3 * d + 4 * e - 5 * f + 6 * g - 7 * h + 8 * i - 9 * j
            : rotate(n - 1, b, c, d, e, f, g, h, i, j, a) + 1;
    }

    public static void main(String[] args) {
        Base[] receivers = {new Base(), new Derived()};
        ManyArguments self = new ManyArguments();
        int[] cell = {9};
        for (int n = 0; n < 120; n++) {
            Base base = receivers[n / 70];
            Wide wide = receivers[n % 2];
            double x = base.mixed(n, -1L << 40, 1.5f, -2.25, base, (byte) -n, 7, '\uffff', 1e9, (short) -3, n % 3 == 0,
                n, cell, n * 5L, -n, 0.125, "abc", 18);
            double y = wide.mixed(1, 2, 3, 4, null, (byte) 5, 6, '7', 8, (short) 9, true, 10, cell, 11, 12, n, "", n);
            double z = floats(n, 1, 2, 3, 4, 5, 6, 7, 8, n * 0.5, -n, 11);
            long w = self.rotate(n % 13, 1L << 33, 2, 3, 5, 7, 11, 13, 17, 19, n);
            if (n % 17 == 0) {
                System.out.println(x + " " + y + " " + z + " " + w);
            }
        }
    }
}
