//! compiled: LOps;->
/** Every unary operation, on edge values. */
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

    static void unary() {
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.neg_int(a));
        report("neg-int");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.not_int(a));
        report("not-int");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.int_to_long(a));
        report("int-to-long");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.int_to_float(a));
        report("int-to-float");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.int_to_double(a));
        report("int-to-double");
        for (int i = 0; i < 4; i++) for (long a : LONGS) add(Ops.neg_long(a));
        report("neg-long");
        for (int i = 0; i < 4; i++) for (long a : LONGS) add(Ops.not_long(a));
        report("not-long");
        for (int i = 0; i < 4; i++) for (long a : LONGS) add(Ops.long_to_int(a));
        report("long-to-int");
        for (int i = 0; i < 4; i++) for (long a : LONGS) add(Ops.long_to_float(a));
        report("long-to-float");
        for (int i = 0; i < 4; i++) for (long a : LONGS) add(Ops.long_to_double(a));
        report("long-to-double");
        for (int i = 0; i < 4; i++) for (float a : FLOATS) add(Ops.neg_float(a));
        report("neg-float");
        for (int i = 0; i < 4; i++) for (float a : FLOATS) add(Ops.float_to_int(a));
        report("float-to-int");
        for (int i = 0; i < 4; i++) for (float a : FLOATS) add(Ops.float_to_long(a));
        report("float-to-long");
        for (int i = 0; i < 4; i++) for (float a : FLOATS) add(Ops.float_to_double(a));
        report("float-to-double");
        for (int i = 0; i < 4; i++) for (double a : DOUBLES) add(Ops.neg_double(a));
        report("neg-double");
        for (int i = 0; i < 4; i++) for (double a : DOUBLES) add(Ops.double_to_int(a));
        report("double-to-int");
        for (int i = 0; i < 4; i++) for (double a : DOUBLES) add(Ops.double_to_long(a));
        report("double-to-long");
        for (int i = 0; i < 4; i++) for (double a : DOUBLES) add(Ops.double_to_float(a));
        report("double-to-float");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.int_to_byte(a));
        report("int-to-byte");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.int_to_char(a));
        report("int-to-char");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.int_to_short(a));
        report("int-to-short");
    }

    public static void main(String[] args) {
        unary();
    }
}
