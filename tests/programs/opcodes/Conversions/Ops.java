/** What Ops.smali must compute. */
class Ops {
    static int neg_int(int a) { return -a; }
    static int not_int(int a) { return ~a; }
    static long int_to_long(int a) { return (long) a; }
    static float int_to_float(int a) { return (float) a; }
    static double int_to_double(int a) { return (double) a; }
    static long neg_long(long a) { return -a; }
    static long not_long(long a) { return ~a; }
    static int long_to_int(long a) { return (int) a; }
    static float long_to_float(long a) { return (float) a; }
    static double long_to_double(long a) { return (double) a; }
    static float neg_float(float a) { return -a; }
    static int float_to_int(float a) { return (int) a; }
    static long float_to_long(float a) { return (long) a; }
    static double float_to_double(float a) { return (double) a; }
    static double neg_double(double a) { return -a; }
    static int double_to_int(double a) { return (int) a; }
    static long double_to_long(double a) { return (long) a; }
    static float double_to_float(double a) { return (float) a; }
    static int int_to_byte(int a) { return (byte) a; }
    static int int_to_char(int a) { return (char) a; }
    static int int_to_short(int a) { return (short) a; }
}
