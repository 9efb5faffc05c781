/** What Ops.smali must compute. */
class Ops {
    static int add_int(int a, int b) { return a + b; }
    static int add_int_2addr(int a, int b) { return a + b; }
    static int sub_int(int a, int b) { return a - b; }
    static int sub_int_2addr(int a, int b) { return a - b; }
    static int mul_int(int a, int b) { return a * b; }
    static int mul_int_2addr(int a, int b) { return a * b; }
    static int div_int(int a, int b) { return a / b; }
    static int div_int_2addr(int a, int b) { return a / b; }
    static int rem_int(int a, int b) { return a % b; }
    static int rem_int_2addr(int a, int b) { return a % b; }
    static int and_int(int a, int b) { return a & b; }
    static int and_int_2addr(int a, int b) { return a & b; }
    static int or_int(int a, int b) { return a | b; }
    static int or_int_2addr(int a, int b) { return a | b; }
    static int xor_int(int a, int b) { return a ^ b; }
    static int xor_int_2addr(int a, int b) { return a ^ b; }
    static int shl_int(int a, int b) { return a << b; }
    static int shl_int_2addr(int a, int b) { return a << b; }
    static int shr_int(int a, int b) { return a >> b; }
    static int shr_int_2addr(int a, int b) { return a >> b; }
    static int ushr_int(int a, int b) { return a >>> b; }
    static int ushr_int_2addr(int a, int b) { return a >>> b; }
    static long add_long(long a, long b) { return a + b; }
    static long add_long_2addr(long a, long b) { return a + b; }
    static long sub_long(long a, long b) { return a - b; }
    static long sub_long_2addr(long a, long b) { return a - b; }
    static long mul_long(long a, long b) { return a * b; }
    static long mul_long_2addr(long a, long b) { return a * b; }
    static long div_long(long a, long b) { return a / b; }
    static long div_long_2addr(long a, long b) { return a / b; }
    static long rem_long(long a, long b) { return a % b; }
    static long rem_long_2addr(long a, long b) { return a % b; }
    static long and_long(long a, long b) { return a & b; }
    static long and_long_2addr(long a, long b) { return a & b; }
    static long or_long(long a, long b) { return a | b; }
    static long or_long_2addr(long a, long b) { return a | b; }
    static long xor_long(long a, long b) { return a ^ b; }
    static long xor_long_2addr(long a, long b) { return a ^ b; }
    static long shl_long(long a, int b) { return a << b; }
    static long shl_long_2addr(long a, int b) { return a << b; }
    static long shr_long(long a, int b) { return a >> b; }
    static long shr_long_2addr(long a, int b) { return a >> b; }
    static long ushr_long(long a, int b) { return a >>> b; }
    static long ushr_long_2addr(long a, int b) { return a >>> b; }
    static float add_float(float a, float b) { return a + b; }
    static float add_float_2addr(float a, float b) { return a + b; }
    static float sub_float(float a, float b) { return a - b; }
    static float sub_float_2addr(float a, float b) { return a - b; }
    static float mul_float(float a, float b) { return a * b; }
    static float mul_float_2addr(float a, float b) { return a * b; }
    static float div_float(float a, float b) { return a / b; }
    static float div_float_2addr(float a, float b) { return a / b; }
    static float rem_float(float a, float b) { return a % b; }
    static float rem_float_2addr(float a, float b) { return a % b; }
    static double add_double(double a, double b) { return a + b; }
    static double add_double_2addr(double a, double b) { return a + b; }
    static double sub_double(double a, double b) { return a - b; }
    static double sub_double_2addr(double a, double b) { return a - b; }
    static double mul_double(double a, double b) { return a * b; }
    static double mul_double_2addr(double a, double b) { return a * b; }
    static double div_double(double a, double b) { return a / b; }
    static double div_double_2addr(double a, double b) { return a / b; }
    static double rem_double(double a, double b) { return a % b; }
    static double rem_double_2addr(double a, double b) { return a % b; }
    static int add_int_lit8_m128(int a) { return a + -128; }
    static int add_int_lit8_m1(int a) { return a + -1; }
    static int add_int_lit8_33(int a) { return a + 33; }
    static int rsub_int_lit8_m128(int a) { return -128 - a; }
    static int rsub_int_lit8_m1(int a) { return -1 - a; }
    static int rsub_int_lit8_33(int a) { return 33 - a; }
    static int mul_int_lit8_m128(int a) { return a * -128; }
    static int mul_int_lit8_m1(int a) { return a * -1; }
    static int mul_int_lit8_33(int a) { return a * 33; }
    static int div_int_lit8_m128(int a) { return a / -128; }
    static int div_int_lit8_m1(int a) { return a / -1; }
    static int div_int_lit8_33(int a) { return a / 33; }
    static int rem_int_lit8_m128(int a) { return a % -128; }
    static int rem_int_lit8_m1(int a) { return a % -1; }
    static int rem_int_lit8_33(int a) { return a % 33; }
    static int and_int_lit8_m128(int a) { return a & -128; }
    static int and_int_lit8_m1(int a) { return a & -1; }
    static int and_int_lit8_33(int a) { return a & 33; }
    static int or_int_lit8_m128(int a) { return a | -128; }
    static int or_int_lit8_m1(int a) { return a | -1; }
    static int or_int_lit8_33(int a) { return a | 33; }
    static int xor_int_lit8_m128(int a) { return a ^ -128; }
    static int xor_int_lit8_m1(int a) { return a ^ -1; }
    static int xor_int_lit8_33(int a) { return a ^ 33; }
    static int shl_int_lit8_m128(int a) { return a << -128; }
    static int shl_int_lit8_m1(int a) { return a << -1; }
    static int shl_int_lit8_33(int a) { return a << 33; }
    static int shr_int_lit8_m128(int a) { return a >> -128; }
    static int shr_int_lit8_m1(int a) { return a >> -1; }
    static int shr_int_lit8_33(int a) { return a >> 33; }
    static int ushr_int_lit8_m128(int a) { return a >>> -128; }
    static int ushr_int_lit8_m1(int a) { return a >>> -1; }
    static int ushr_int_lit8_33(int a) { return a >>> 33; }
    static int add_int_lit16_m32768(int a) { return a + -32768; }
    static int add_int_lit16_32767(int a) { return a + 32767; }
    static int rsub_int_m32768(int a) { return -32768 - a; }
    static int rsub_int_32767(int a) { return 32767 - a; }
    static int mul_int_lit16_m32768(int a) { return a * -32768; }
    static int mul_int_lit16_32767(int a) { return a * 32767; }
    static int div_int_lit16_m32768(int a) { return a / -32768; }
    static int div_int_lit16_32767(int a) { return a / 32767; }
    static int rem_int_lit16_m32768(int a) { return a % -32768; }
    static int rem_int_lit16_32767(int a) { return a % 32767; }
    static int and_int_lit16_m32768(int a) { return a & -32768; }
    static int and_int_lit16_32767(int a) { return a & 32767; }
    static int or_int_lit16_m32768(int a) { return a | -32768; }
    static int or_int_lit16_32767(int a) { return a | 32767; }
    static int xor_int_lit16_m32768(int a) { return a ^ -32768; }
    static int xor_int_lit16_32767(int a) { return a ^ 32767; }
}
