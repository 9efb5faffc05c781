/** What Ops.smali must compute. */
class Ops {
    static int if_eq(int a, int b) { return a == b ? 1 : 0; }
    static int if_eqz(int a) { return a == 0 ? 1 : 0; }
    static int if_ne(int a, int b) { return a != b ? 1 : 0; }
    static int if_nez(int a) { return a != 0 ? 1 : 0; }
    static int if_lt(int a, int b) { return a < b ? 1 : 0; }
    static int if_ltz(int a) { return a < 0 ? 1 : 0; }
    static int if_ge(int a, int b) { return a >= b ? 1 : 0; }
    static int if_gez(int a) { return a >= 0 ? 1 : 0; }
    static int if_gt(int a, int b) { return a > b ? 1 : 0; }
    static int if_gtz(int a) { return a > 0 ? 1 : 0; }
    static int if_le(int a, int b) { return a <= b ? 1 : 0; }
    static int if_lez(int a) { return a <= 0 ? 1 : 0; }
    static int cmp_long(long a, long b) { return a > b ? 1 : a == b ? 0 : -1; }
    static int cmp_long_if_eqz(long a, long b) { return (a > b ? 1 : a == b ? 0 : -1) == 0 ? 1 : 0; }
    static int cmp_long_if_nez(long a, long b) { return (a > b ? 1 : a == b ? 0 : -1) != 0 ? 1 : 0; }
    static int cmp_long_if_ltz(long a, long b) { return (a > b ? 1 : a == b ? 0 : -1) < 0 ? 1 : 0; }
    static int cmp_long_if_gez(long a, long b) { return (a > b ? 1 : a == b ? 0 : -1) >= 0 ? 1 : 0; }
    static int cmp_long_if_gtz(long a, long b) { return (a > b ? 1 : a == b ? 0 : -1) > 0 ? 1 : 0; }
    static int cmp_long_if_lez(long a, long b) { return (a > b ? 1 : a == b ? 0 : -1) <= 0 ? 1 : 0; }
    static int cmpl_float(float a, float b) { return a > b ? 1 : a == b ? 0 : -1; }
    static int cmpl_float_if_eqz(float a, float b) { return (a > b ? 1 : a == b ? 0 : -1) == 0 ? 1 : 0; }
    static int cmpl_float_if_nez(float a, float b) { return (a > b ? 1 : a == b ? 0 : -1) != 0 ? 1 : 0; }
    static int cmpl_float_if_ltz(float a, float b) { return (a > b ? 1 : a == b ? 0 : -1) < 0 ? 1 : 0; }
    static int cmpl_float_if_gez(float a, float b) { return (a > b ? 1 : a == b ? 0 : -1) >= 0 ? 1 : 0; }
    static int cmpl_float_if_gtz(float a, float b) { return (a > b ? 1 : a == b ? 0 : -1) > 0 ? 1 : 0; }
    static int cmpl_float_if_lez(float a, float b) { return (a > b ? 1 : a == b ? 0 : -1) <= 0 ? 1 : 0; }
    static int cmpg_float(float a, float b) { return a < b ? -1 : a == b ? 0 : 1; }
    static int cmpg_float_if_eqz(float a, float b) { return (a < b ? -1 : a == b ? 0 : 1) == 0 ? 1 : 0; }
    static int cmpg_float_if_nez(float a, float b) { return (a < b ? -1 : a == b ? 0 : 1) != 0 ? 1 : 0; }
    static int cmpg_float_if_ltz(float a, float b) { return (a < b ? -1 : a == b ? 0 : 1) < 0 ? 1 : 0; }
    static int cmpg_float_if_gez(float a, float b) { return (a < b ? -1 : a == b ? 0 : 1) >= 0 ? 1 : 0; }
    static int cmpg_float_if_gtz(float a, float b) { return (a < b ? -1 : a == b ? 0 : 1) > 0 ? 1 : 0; }
    static int cmpg_float_if_lez(float a, float b) { return (a < b ? -1 : a == b ? 0 : 1) <= 0 ? 1 : 0; }
    static int cmpl_double(double a, double b) { return a > b ? 1 : a == b ? 0 : -1; }
    static int cmpl_double_if_eqz(double a, double b) { return (a > b ? 1 : a == b ? 0 : -1) == 0 ? 1 : 0; }
    static int cmpl_double_if_nez(double a, double b) { return (a > b ? 1 : a == b ? 0 : -1) != 0 ? 1 : 0; }
    static int cmpl_double_if_ltz(double a, double b) { return (a > b ? 1 : a == b ? 0 : -1) < 0 ? 1 : 0; }
    static int cmpl_double_if_gez(double a, double b) { return (a > b ? 1 : a == b ? 0 : -1) >= 0 ? 1 : 0; }
    static int cmpl_double_if_gtz(double a, double b) { return (a > b ? 1 : a == b ? 0 : -1) > 0 ? 1 : 0; }
    static int cmpl_double_if_lez(double a, double b) { return (a > b ? 1 : a == b ? 0 : -1) <= 0 ? 1 : 0; }
    static int cmpg_double(double a, double b) { return a < b ? -1 : a == b ? 0 : 1; }
    static int cmpg_double_if_eqz(double a, double b) { return (a < b ? -1 : a == b ? 0 : 1) == 0 ? 1 : 0; }
    static int cmpg_double_if_nez(double a, double b) { return (a < b ? -1 : a == b ? 0 : 1) != 0 ? 1 : 0; }
    static int cmpg_double_if_ltz(double a, double b) { return (a < b ? -1 : a == b ? 0 : 1) < 0 ? 1 : 0; }
    static int cmpg_double_if_gez(double a, double b) { return (a < b ? -1 : a == b ? 0 : 1) >= 0 ? 1 : 0; }
    static int cmpg_double_if_gtz(double a, double b) { return (a < b ? -1 : a == b ? 0 : 1) > 0 ? 1 : 0; }
    static int cmpg_double_if_lez(double a, double b) { return (a < b ? -1 : a == b ? 0 : 1) <= 0 ? 1 : 0; }
}
