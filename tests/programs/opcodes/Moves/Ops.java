/** What Ops.smali must compute. */
class Ops {
    static long far(int a, long b, String c) {
        return a + b + c.length();
    }

    static long overlapping(long a) {
        return -(long) (int) a + a;
    }

    static int swap(int a, int b, int times) {
        return times % 2 == 0 ? a - b : b - a;
    }

    static long constants() {
        return (long) (-8 + -32768 + 0x12345678 + 0x80000000) + -32768L + -0x80000000L + 0x123456789abcdef0L
            + 0x8001000000000000L;
    }

    static double untyped(int n) {
        return (n + 0x3f800000) + (double) 2f + 2.0 + (double) 0x4000000000000000L;
    }
}
