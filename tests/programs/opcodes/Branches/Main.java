//! compiled: LOps;->
/** Every branch and comparison, alone and in each pairing, on edge values. */
public class Main {
    static final int[] INTS = {0, 1, -1, 2, -2, 7, -7, 31, 32, 33, 63, 64, 127, 128, 255, -129, 32768, 65535, 65536,
        16777217, 0x12345678, Integer.MAX_VALUE, Integer.MIN_VALUE, Integer.MIN_VALUE + 1};
    static final long[] LONGS = {0, 1, -1, 2, -7, 63, 64, 0x7fffffffL, 0x80000000L, 0xffffffffL, 1L << 32, -(1L << 32),
        (1L << 53) + 1, 0x4000004000000001L, 0x123456789abcdef0L, Long.MAX_VALUE, Long.MIN_VALUE, Long.MIN_VALUE + 1};
    static final float[] FLOATS = {0f, -0f, 1f, -1f, 0.1f, 0.5f, -2.5f, 3f, 16777216f, 2147483648f, -2147483904f, 1e19f,
        -1e19f, Float.MIN_VALUE, Float.MAX_VALUE, Float.POSITIVE_INFINITY, Float.NEGATIVE_INFINITY, Float.NaN};
    static final double[] DOUBLES = {0d, -0d, 1, -1, 0.1, -2.5, 3, 2147483647.5, -2147483648.9, 4294967296d, 0x1p63,
        -0x1p63, 1 + 0x1p-24, 1e-46, 1e300, Double.MIN_VALUE, Double.MAX_VALUE, Double.POSITIVE_INFINITY,
        Double.NEGATIVE_INFINITY, Double.NaN};

    static long hash;

    static void add(long value) {
        hash = (hash ^ value) * 0x9e3779b97f4a7c15L;
        hash ^= hash >>> 29;
    }

    static void add(float value) {
        add(Float.floatToIntBits(value));
    }

    static void add(double value) {
        add(Double.doubleToLongBits(value));
    }

    static void report(String name) {
        System.out.println(name + " " + hash);
        hash = 0;
    }

    static void branches() {
        for (int a : INTS) for (int b : INTS) add(Ops.if_eq(a, b));
        report("if-eq");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.if_eqz(a));
        report("if-eqz");
        for (int a : INTS) for (int b : INTS) add(Ops.if_ne(a, b));
        report("if-ne");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.if_nez(a));
        report("if-nez");
        for (int a : INTS) for (int b : INTS) add(Ops.if_lt(a, b));
        report("if-lt");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.if_ltz(a));
        report("if-ltz");
        for (int a : INTS) for (int b : INTS) add(Ops.if_ge(a, b));
        report("if-ge");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.if_gez(a));
        report("if-gez");
        for (int a : INTS) for (int b : INTS) add(Ops.if_gt(a, b));
        report("if-gt");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.if_gtz(a));
        report("if-gtz");
        for (int a : INTS) for (int b : INTS) add(Ops.if_le(a, b));
        report("if-le");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.if_lez(a));
        report("if-lez");
    }

    static void comparisons() {
        for (long a : LONGS) for (long b : LONGS) add(Ops.cmp_long(a, b));
        report("cmp-long");
        for (long a : LONGS) for (long b : LONGS) add(Ops.cmp_long_if_eqz(a, b));
        report("cmp-long if-eqz");
        for (long a : LONGS) for (long b : LONGS) add(Ops.cmp_long_if_nez(a, b));
        report("cmp-long if-nez");
        for (long a : LONGS) for (long b : LONGS) add(Ops.cmp_long_if_ltz(a, b));
        report("cmp-long if-ltz");
        for (long a : LONGS) for (long b : LONGS) add(Ops.cmp_long_if_gez(a, b));
        report("cmp-long if-gez");
        for (long a : LONGS) for (long b : LONGS) add(Ops.cmp_long_if_gtz(a, b));
        report("cmp-long if-gtz");
        for (long a : LONGS) for (long b : LONGS) add(Ops.cmp_long_if_lez(a, b));
        report("cmp-long if-lez");
        for (float a : FLOATS) for (float b : FLOATS) add(Ops.cmpl_float(a, b));
        report("cmpl-float");
        for (float a : FLOATS) for (float b : FLOATS) add(Ops.cmpl_float_if_eqz(a, b));
        report("cmpl-float if-eqz");
        for (float a : FLOATS) for (float b : FLOATS) add(Ops.cmpl_float_if_nez(a, b));
        report("cmpl-float if-nez");
        for (float a : FLOATS) for (float b : FLOATS) add(Ops.cmpl_float_if_ltz(a, b));
        report("cmpl-float if-ltz");
        for (float a : FLOATS) for (float b : FLOATS) add(Ops.cmpl_float_if_gez(a, b));
        report("cmpl-float if-gez");
        for (float a : FLOATS) for (float b : FLOATS) add(Ops.cmpl_float_if_gtz(a, b));
        report("cmpl-float if-gtz");
        for (float a : FLOATS) for (float b : FLOATS) add(Ops.cmpl_float_if_lez(a, b));
        report("cmpl-float if-lez");
        for (float a : FLOATS) for (float b : FLOATS) add(Ops.cmpg_float(a, b));
        report("cmpg-float");
        for (float a : FLOATS) for (float b : FLOATS) add(Ops.cmpg_float_if_eqz(a, b));
        report("cmpg-float if-eqz");
        for (float a : FLOATS) for (float b : FLOATS) add(Ops.cmpg_float_if_nez(a, b));
        report("cmpg-float if-nez");
        for (float a : FLOATS) for (float b : FLOATS) add(Ops.cmpg_float_if_ltz(a, b));
        report("cmpg-float if-ltz");
        for (float a : FLOATS) for (float b : FLOATS) add(Ops.cmpg_float_if_gez(a, b));
        report("cmpg-float if-gez");
        for (float a : FLOATS) for (float b : FLOATS) add(Ops.cmpg_float_if_gtz(a, b));
        report("cmpg-float if-gtz");
        for (float a : FLOATS) for (float b : FLOATS) add(Ops.cmpg_float_if_lez(a, b));
        report("cmpg-float if-lez");
        for (double a : DOUBLES) for (double b : DOUBLES) add(Ops.cmpl_double(a, b));
        report("cmpl-double");
        for (double a : DOUBLES) for (double b : DOUBLES) add(Ops.cmpl_double_if_eqz(a, b));
        report("cmpl-double if-eqz");
        for (double a : DOUBLES) for (double b : DOUBLES) add(Ops.cmpl_double_if_nez(a, b));
        report("cmpl-double if-nez");
        for (double a : DOUBLES) for (double b : DOUBLES) add(Ops.cmpl_double_if_ltz(a, b));
        report("cmpl-double if-ltz");
        for (double a : DOUBLES) for (double b : DOUBLES) add(Ops.cmpl_double_if_gez(a, b));
        report("cmpl-double if-gez");
        for (double a : DOUBLES) for (double b : DOUBLES) add(Ops.cmpl_double_if_gtz(a, b));
        report("cmpl-double if-gtz");
        for (double a : DOUBLES) for (double b : DOUBLES) add(Ops.cmpl_double_if_lez(a, b));
        report("cmpl-double if-lez");
        for (double a : DOUBLES) for (double b : DOUBLES) add(Ops.cmpg_double(a, b));
        report("cmpg-double");
        for (double a : DOUBLES) for (double b : DOUBLES) add(Ops.cmpg_double_if_eqz(a, b));
        report("cmpg-double if-eqz");
        for (double a : DOUBLES) for (double b : DOUBLES) add(Ops.cmpg_double_if_nez(a, b));
        report("cmpg-double if-nez");
        for (double a : DOUBLES) for (double b : DOUBLES) add(Ops.cmpg_double_if_ltz(a, b));
        report("cmpg-double if-ltz");
        for (double a : DOUBLES) for (double b : DOUBLES) add(Ops.cmpg_double_if_gez(a, b));
        report("cmpg-double if-gez");
        for (double a : DOUBLES) for (double b : DOUBLES) add(Ops.cmpg_double_if_gtz(a, b));
        report("cmpg-double if-gtz");
        for (double a : DOUBLES) for (double b : DOUBLES) add(Ops.cmpg_double_if_lez(a, b));
        report("cmpg-double if-lez");
    }

    public static void main(String[] args) {
        branches();
        comparisons();
    }
}
