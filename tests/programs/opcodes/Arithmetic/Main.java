//! compiled: LOps;->
/** Every form of every binary operation, on edge values. */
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

    static void ints() {
        for (int a : INTS) for (int b : INTS) add(Ops.add_int(a, b));
        report("add-int");
        for (int a : INTS) for (int b : INTS) add(Ops.add_int_2addr(a, b));
        report("add-int/2addr");
        for (int a : INTS) for (int b : INTS) add(Ops.sub_int(a, b));
        report("sub-int");
        for (int a : INTS) for (int b : INTS) add(Ops.sub_int_2addr(a, b));
        report("sub-int/2addr");
        for (int a : INTS) for (int b : INTS) add(Ops.mul_int(a, b));
        report("mul-int");
        for (int a : INTS) for (int b : INTS) add(Ops.mul_int_2addr(a, b));
        report("mul-int/2addr");
        for (int a : INTS) for (int b : INTS) if (b != 0) add(Ops.div_int(a, b));
        report("div-int");
        for (int a : INTS) for (int b : INTS) if (b != 0) add(Ops.div_int_2addr(a, b));
        report("div-int/2addr");
        for (int a : INTS) for (int b : INTS) if (b != 0) add(Ops.rem_int(a, b));
        report("rem-int");
        for (int a : INTS) for (int b : INTS) if (b != 0) add(Ops.rem_int_2addr(a, b));
        report("rem-int/2addr");
        for (int a : INTS) for (int b : INTS) add(Ops.and_int(a, b));
        report("and-int");
        for (int a : INTS) for (int b : INTS) add(Ops.and_int_2addr(a, b));
        report("and-int/2addr");
        for (int a : INTS) for (int b : INTS) add(Ops.or_int(a, b));
        report("or-int");
        for (int a : INTS) for (int b : INTS) add(Ops.or_int_2addr(a, b));
        report("or-int/2addr");
        for (int a : INTS) for (int b : INTS) add(Ops.xor_int(a, b));
        report("xor-int");
        for (int a : INTS) for (int b : INTS) add(Ops.xor_int_2addr(a, b));
        report("xor-int/2addr");
        for (int a : INTS) for (int b : INTS) add(Ops.shl_int(a, b));
        report("shl-int");
        for (int a : INTS) for (int b : INTS) add(Ops.shl_int_2addr(a, b));
        report("shl-int/2addr");
        for (int a : INTS) for (int b : INTS) add(Ops.shr_int(a, b));
        report("shr-int");
        for (int a : INTS) for (int b : INTS) add(Ops.shr_int_2addr(a, b));
        report("shr-int/2addr");
        for (int a : INTS) for (int b : INTS) add(Ops.ushr_int(a, b));
        report("ushr-int");
        for (int a : INTS) for (int b : INTS) add(Ops.ushr_int_2addr(a, b));
        report("ushr-int/2addr");
    }

    static void longs() {
        for (long a : LONGS) for (long b : LONGS) add(Ops.add_long(a, b));
        report("add-long");
        for (long a : LONGS) for (long b : LONGS) add(Ops.add_long_2addr(a, b));
        report("add-long/2addr");
        for (long a : LONGS) for (long b : LONGS) add(Ops.sub_long(a, b));
        report("sub-long");
        for (long a : LONGS) for (long b : LONGS) add(Ops.sub_long_2addr(a, b));
        report("sub-long/2addr");
        for (long a : LONGS) for (long b : LONGS) add(Ops.mul_long(a, b));
        report("mul-long");
        for (long a : LONGS) for (long b : LONGS) add(Ops.mul_long_2addr(a, b));
        report("mul-long/2addr");
        for (long a : LONGS) for (long b : LONGS) if (b != 0) add(Ops.div_long(a, b));
        report("div-long");
        for (long a : LONGS) for (long b : LONGS) if (b != 0) add(Ops.div_long_2addr(a, b));
        report("div-long/2addr");
        for (long a : LONGS) for (long b : LONGS) if (b != 0) add(Ops.rem_long(a, b));
        report("rem-long");
        for (long a : LONGS) for (long b : LONGS) if (b != 0) add(Ops.rem_long_2addr(a, b));
        report("rem-long/2addr");
        for (long a : LONGS) for (long b : LONGS) add(Ops.and_long(a, b));
        report("and-long");
        for (long a : LONGS) for (long b : LONGS) add(Ops.and_long_2addr(a, b));
        report("and-long/2addr");
        for (long a : LONGS) for (long b : LONGS) add(Ops.or_long(a, b));
        report("or-long");
        for (long a : LONGS) for (long b : LONGS) add(Ops.or_long_2addr(a, b));
        report("or-long/2addr");
        for (long a : LONGS) for (long b : LONGS) add(Ops.xor_long(a, b));
        report("xor-long");
        for (long a : LONGS) for (long b : LONGS) add(Ops.xor_long_2addr(a, b));
        report("xor-long/2addr");
        for (long a : LONGS) for (int b : INTS) add(Ops.shl_long(a, b));
        report("shl-long");
        for (long a : LONGS) for (int b : INTS) add(Ops.shl_long_2addr(a, b));
        report("shl-long/2addr");
        for (long a : LONGS) for (int b : INTS) add(Ops.shr_long(a, b));
        report("shr-long");
        for (long a : LONGS) for (int b : INTS) add(Ops.shr_long_2addr(a, b));
        report("shr-long/2addr");
        for (long a : LONGS) for (int b : INTS) add(Ops.ushr_long(a, b));
        report("ushr-long");
        for (long a : LONGS) for (int b : INTS) add(Ops.ushr_long_2addr(a, b));
        report("ushr-long/2addr");
    }

    static void floats() {
        for (float a : FLOATS) for (float b : FLOATS) add(Ops.add_float(a, b));
        report("add-float");
        for (float a : FLOATS) for (float b : FLOATS) add(Ops.add_float_2addr(a, b));
        report("add-float/2addr");
        for (float a : FLOATS) for (float b : FLOATS) add(Ops.sub_float(a, b));
        report("sub-float");
        for (float a : FLOATS) for (float b : FLOATS) add(Ops.sub_float_2addr(a, b));
        report("sub-float/2addr");
        for (float a : FLOATS) for (float b : FLOATS) add(Ops.mul_float(a, b));
        report("mul-float");
        for (float a : FLOATS) for (float b : FLOATS) add(Ops.mul_float_2addr(a, b));
        report("mul-float/2addr");
        for (float a : FLOATS) for (float b : FLOATS) add(Ops.div_float(a, b));
        report("div-float");
        for (float a : FLOATS) for (float b : FLOATS) add(Ops.div_float_2addr(a, b));
        report("div-float/2addr");
        for (float a : FLOATS) for (float b : FLOATS) add(Ops.rem_float(a, b));
        report("rem-float");
        for (float a : FLOATS) for (float b : FLOATS) add(Ops.rem_float_2addr(a, b));
        report("rem-float/2addr");
    }

    static void doubles() {
        for (double a : DOUBLES) for (double b : DOUBLES) add(Ops.add_double(a, b));
        report("add-double");
        for (double a : DOUBLES) for (double b : DOUBLES) add(Ops.add_double_2addr(a, b));
        report("add-double/2addr");
        for (double a : DOUBLES) for (double b : DOUBLES) add(Ops.sub_double(a, b));
        report("sub-double");
        for (double a : DOUBLES) for (double b : DOUBLES) add(Ops.sub_double_2addr(a, b));
        report("sub-double/2addr");
        for (double a : DOUBLES) for (double b : DOUBLES) add(Ops.mul_double(a, b));
        report("mul-double");
        for (double a : DOUBLES) for (double b : DOUBLES) add(Ops.mul_double_2addr(a, b));
        report("mul-double/2addr");
        for (double a : DOUBLES) for (double b : DOUBLES) add(Ops.div_double(a, b));
        report("div-double");
        for (double a : DOUBLES) for (double b : DOUBLES) add(Ops.div_double_2addr(a, b));
        report("div-double/2addr");
        for (double a : DOUBLES) for (double b : DOUBLES) add(Ops.rem_double(a, b));
        report("rem-double");
        for (double a : DOUBLES) for (double b : DOUBLES) add(Ops.rem_double_2addr(a, b));
        report("rem-double/2addr");
    }

    static void literals() {
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.add_int_lit8_m128(a));
        report("add-int/lit8 m128");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.add_int_lit8_m1(a));
        report("add-int/lit8 m1");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.add_int_lit8_33(a));
        report("add-int/lit8 33");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.rsub_int_lit8_m128(a));
        report("rsub-int/lit8 m128");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.rsub_int_lit8_m1(a));
        report("rsub-int/lit8 m1");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.rsub_int_lit8_33(a));
        report("rsub-int/lit8 33");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.mul_int_lit8_m128(a));
        report("mul-int/lit8 m128");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.mul_int_lit8_m1(a));
        report("mul-int/lit8 m1");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.mul_int_lit8_33(a));
        report("mul-int/lit8 33");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.div_int_lit8_m128(a));
        report("div-int/lit8 m128");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.div_int_lit8_m1(a));
        report("div-int/lit8 m1");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.div_int_lit8_33(a));
        report("div-int/lit8 33");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.rem_int_lit8_m128(a));
        report("rem-int/lit8 m128");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.rem_int_lit8_m1(a));
        report("rem-int/lit8 m1");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.rem_int_lit8_33(a));
        report("rem-int/lit8 33");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.and_int_lit8_m128(a));
        report("and-int/lit8 m128");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.and_int_lit8_m1(a));
        report("and-int/lit8 m1");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.and_int_lit8_33(a));
        report("and-int/lit8 33");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.or_int_lit8_m128(a));
        report("or-int/lit8 m128");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.or_int_lit8_m1(a));
        report("or-int/lit8 m1");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.or_int_lit8_33(a));
        report("or-int/lit8 33");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.xor_int_lit8_m128(a));
        report("xor-int/lit8 m128");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.xor_int_lit8_m1(a));
        report("xor-int/lit8 m1");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.xor_int_lit8_33(a));
        report("xor-int/lit8 33");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.shl_int_lit8_m128(a));
        report("shl-int/lit8 m128");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.shl_int_lit8_m1(a));
        report("shl-int/lit8 m1");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.shl_int_lit8_33(a));
        report("shl-int/lit8 33");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.shr_int_lit8_m128(a));
        report("shr-int/lit8 m128");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.shr_int_lit8_m1(a));
        report("shr-int/lit8 m1");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.shr_int_lit8_33(a));
        report("shr-int/lit8 33");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.ushr_int_lit8_m128(a));
        report("ushr-int/lit8 m128");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.ushr_int_lit8_m1(a));
        report("ushr-int/lit8 m1");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.ushr_int_lit8_33(a));
        report("ushr-int/lit8 33");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.add_int_lit16_m32768(a));
        report("add-int/lit16 m32768");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.add_int_lit16_32767(a));
        report("add-int/lit16 32767");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.rsub_int_m32768(a));
        report("rsub-int m32768");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.rsub_int_32767(a));
        report("rsub-int 32767");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.mul_int_lit16_m32768(a));
        report("mul-int/lit16 m32768");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.mul_int_lit16_32767(a));
        report("mul-int/lit16 32767");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.div_int_lit16_m32768(a));
        report("div-int/lit16 m32768");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.div_int_lit16_32767(a));
        report("div-int/lit16 32767");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.rem_int_lit16_m32768(a));
        report("rem-int/lit16 m32768");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.rem_int_lit16_32767(a));
        report("rem-int/lit16 32767");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.and_int_lit16_m32768(a));
        report("and-int/lit16 m32768");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.and_int_lit16_32767(a));
        report("and-int/lit16 32767");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.or_int_lit16_m32768(a));
        report("or-int/lit16 m32768");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.or_int_lit16_32767(a));
        report("or-int/lit16 32767");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.xor_int_lit16_m32768(a));
        report("xor-int/lit16 m32768");
        for (int i = 0; i < 4; i++) for (int a : INTS) add(Ops.xor_int_lit16_32767(a));
        report("xor-int/lit16 32767");
    }

    public static void main(String[] args) {
        ints();
        longs();
        floats();
        doubles();
        literals();
    }
}
