package java.lang;

/** Arithmetic functions. The JIT replaces the simplest by single instructions. */
public final class Math {
    public static final double E = 2.718281828459045;
    public static final double PI = 3.141592653589793;
    public static final double TAU = 2 * PI;

    private Math() {}

    public static native double sin(double x);

    public static native double cos(double x);

    public static native double tan(double x);

    public static double asin(double x) {
        return StrictMath.asin(x);
    }

    public static double acos(double x) {
        return StrictMath.acos(x);
    }

    public static double atan(double x) {
        return StrictMath.atan(x);
    }

    public static native double exp(double x);

    public static native double log(double x);

    public static native double log10(double x);

    public static double cbrt(double x) {
        return StrictMath.cbrt(x);
    }

    public static double sinh(double x) {
        return StrictMath.sinh(x);
    }

    public static double cosh(double x) {
        return StrictMath.cosh(x);
    }

    public static double tanh(double x) {
        return StrictMath.tanh(x);
    }

    public static double expm1(double x) {
        return StrictMath.expm1(x);
    }

    public static double log1p(double x) {
        return StrictMath.log1p(x);
    }

    public static double atan2(double a, double b) {
        return StrictMath.atan2(a, b);
    }

    /** A square is common enough to be worth a multiplication, which is also what HotSpot makes it. */
    public static double pow(double a, double b) {
        return b == 2 ? a * a : power(a, b);
    }

    private static native double power(double a, double b);

    public static double hypot(double a, double b) {
        return StrictMath.hypot(a, b);
    }

    public static double IEEEremainder(double a, double b) {
        return StrictMath.IEEEremainder(a, b);
    }

    public static native double sqrt(double x);

    public static native double floor(double x);

    public static native double ceil(double x);

    public static native double rint(double x);

    public static native double fma(double a, double b, double c);

    public static native float fma(float a, float b, float c);

    public static double toRadians(double degrees) {
        return degrees * (PI / 180);
    }

    public static double toDegrees(double radians) {
        return radians * (180 / PI);
    }

    public static int round(float x) {
        // In double precision the sum is exact wherever it matters.
        return (int) floor(x + 0.5);
    }

    public static long round(double x) {
        // Adding a half first could round; the difference is exact.
        double below = floor(x);
        return x - below >= 0.5 ? (long) below + 1 : (long) below;
    }

    public static double random() {
        return Dice.next();
    }

    public static int abs(int x) {
        return x < 0 ? -x : x;
    }

    public static int max(int a, int b) {
        return a > b ? a : b;
    }

    public static int min(int a, int b) {
        return a < b ? a : b;
    }

    public static int toIntExact(long x) {
        if (x != (int) x) {
            throw overflow("integer");
        }
        return (int) x;
    }

    public static int addExact(int a, int b) {
        return toIntExact((long) a + b);
    }

    public static int subtractExact(int a, int b) {
        return toIntExact((long) a - b);
    }

    public static int multiplyExact(int a, int b) {
        return toIntExact((long) a * b);
    }

    public static int incrementExact(int x) {
        return addExact(x, 1);
    }

    public static int decrementExact(int x) {
        return subtractExact(x, 1);
    }

    public static int negateExact(int x) {
        return subtractExact(0, x);
    }

    public static int absExact(int x) {
        if (x == Integer.MIN_VALUE) {
            throw new ArithmeticException("Overflow to represent absolute value of Integer.MIN_VALUE");
        }
        return abs(x);
    }

    public static int divideExact(int a, int b) {
        return b == -1 ? negateExact(a) : a / b;
    }

    public static int floorDiv(int a, int b) {
        int quotient = a / b;
        return quotient * b != a && (a < 0) != (b < 0) ? quotient - 1 : quotient;
    }

    public static int ceilDiv(int a, int b) {
        int quotient = a / b;
        return quotient * b != a && (a < 0) == (b < 0) ? quotient + 1 : quotient;
    }

    public static int floorMod(int a, int b) {
        int rest = a % b;
        return (rest ^ b) < 0 && rest != 0 ? rest + b : rest;
    }

    public static int ceilMod(int a, int b) {
        int rest = a % b;
        return (rest ^ b) >= 0 && rest != 0 ? rest - b : rest;
    }

    public static int floorDivExact(int a, int b) {
        return b == -1 ? negateExact(a) : floorDiv(a, b);
    }

    public static int ceilDivExact(int a, int b) {
        return b == -1 ? negateExact(a) : ceilDiv(a, b);
    }

    public static int clamp(long x, int low, int high) {
        if (low > high) {
            throw new IllegalArgumentException(low + " > " + high);
        }
        return (int) max(low, min(x, high));
    }

    public static long abs(long x) {
        return x < 0 ? -x : x;
    }

    public static long max(long a, long b) {
        return a > b ? a : b;
    }

    public static long min(long a, long b) {
        return a < b ? a : b;
    }

    public static long addExact(long a, long b) {
        long sum = a + b;
        if ((~(a ^ b) & (a ^ sum)) < 0) {
            throw overflow("long");
        }
        return sum;
    }

    public static long subtractExact(long a, long b) {
        long difference = a - b;
        if ((~(difference ^ b) & (a ^ b)) < 0) {
            throw overflow("long");
        }
        return difference;
    }

    public static long multiplyExact(long a, long b) {
        long product = a * b;
        if (multiplyHigh(a, b) != product >> 63) {
            throw overflow("long");
        }
        return product;
    }

    public static long multiplyExact(long a, int b) {
        return multiplyExact(a, (long) b);
    }

    public static long incrementExact(long x) {
        return addExact(x, 1L);
    }

    public static long decrementExact(long x) {
        return subtractExact(x, 1L);
    }

    public static long negateExact(long x) {
        return subtractExact(0, x);
    }

    public static long absExact(long x) {
        if (x == Long.MIN_VALUE) {
            throw new ArithmeticException("Overflow to represent absolute value of Long.MIN_VALUE");
        }
        return abs(x);
    }

    public static long divideExact(long a, long b) {
        return b == -1 ? negateExact(a) : a / b;
    }

    public static long floorDiv(long a, long b) {
        long quotient = a / b;
        return quotient * b != a && (a < 0) != (b < 0) ? quotient - 1 : quotient;
    }

    public static long ceilDiv(long a, long b) {
        long quotient = a / b;
        return quotient * b != a && (a < 0) == (b < 0) ? quotient + 1 : quotient;
    }

    public static long floorMod(long a, long b) {
        long rest = a % b;
        return (rest ^ b) < 0 && rest != 0 ? rest + b : rest;
    }

    public static long ceilMod(long a, long b) {
        long rest = a % b;
        return (rest ^ b) >= 0 && rest != 0 ? rest - b : rest;
    }

    public static long floorDivExact(long a, long b) {
        return b == -1 ? negateExact(a) : floorDiv(a, b);
    }

    public static long floorDiv(long a, int b) {
        return floorDiv(a, (long) b);
    }

    public static int floorMod(long a, int b) {
        return (int) floorMod(a, (long) b);
    }

    public static long ceilDivExact(long a, long b) {
        return b == -1 ? negateExact(a) : ceilDiv(a, b);
    }

    public static long ceilDiv(long a, int b) {
        return ceilDiv(a, (long) b);
    }

    public static int ceilMod(long a, int b) {
        return (int) ceilMod(a, (long) b);
    }

    public static long clamp(long x, long low, long high) {
        if (low > high) {
            throw new IllegalArgumentException(low + " > " + high);
        }
        return max(low, min(x, high));
    }

    public static long multiplyFull(int a, int b) {
        return (long) a * b;
    }

    public static long multiplyHigh(long a, long b) {
        // Schoolbook multiplication of 32-bit halves, the low halves unsigned.
        long aLow = a & 0xffffffffL;
        long bLow = b & 0xffffffffL;
        long first = (a >> 32) * bLow + (aLow * bLow >>> 32);
        long second = aLow * (b >> 32) + (first & 0xffffffffL);
        return (a >> 32) * (b >> 32) + (first >> 32) + (second >> 32);
    }

    public static long unsignedMultiplyHigh(long a, long b) {
        return multiplyHigh(a, b) + (a >> 63 & b) + (b >> 63 & a);
    }

    public static float abs(float x) {
        // Subtracting from zero, unlike negating, turns both zeros positive. A NaN loses its sign too.
        return x > 0 ? x : x <= 0 ? 0 - x : Float.intBitsToFloat(Float.floatToRawIntBits(x) & Integer.MAX_VALUE);
    }

    public static float max(float a, float b) {
        // The sum passes on a NaN, and is negative zero only if both are.
        return a > b ? a : a < b || (a == b && a != 0) ? b : a + b;
    }

    public static float min(float a, float b) {
        return a < b ? a : a > b ? b : a != a ? a : b != b ? b : -max(-a, -b);
    }

    public static float clamp(float x, float low, float high) {
        if (low != low || high != high) {
            throw new IllegalArgumentException(low != low ? "min is NaN" : "max is NaN");
        }
        if (Float.compare(low, high) > 0) {
            throw new IllegalArgumentException(low + " > " + high);
        }
        return max(low, min(x, high));
    }

    public static float signum(float x) {
        return x > 0 ? 1 : x < 0 ? -1 : x;
    }

    public static float copySign(float magnitude, float sign) {
        int signBit = Float.floatToRawIntBits(sign) & Integer.MIN_VALUE;
        return Float.intBitsToFloat(Float.floatToRawIntBits(magnitude) & Integer.MAX_VALUE | signBit);
    }

    public static int getExponent(float x) {
        return (Float.floatToRawIntBits(x) << 1 >>> 24) - 127;
    }

    public static float ulp(float x) {
        return Float.isFinite(x) ? scalb(1.0f, max(getExponent(x), Float.MIN_EXPONENT) - 23) : abs(x);
    }

    public static float nextUp(float x) {
        if (x == 0) {
            return Float.MIN_VALUE;
        }
        return x < Float.POSITIVE_INFINITY
                ? Float.intBitsToFloat(Float.floatToRawIntBits(x) + (x > 0 ? 1 : -1))
                : x;
    }

    public static float nextDown(float x) {
        return x != x ? x : -nextUp(-x);
    }

    public static float nextAfter(float x, double towards) {
        return towards > x ? nextUp(x) : towards < x ? nextDown(x) : x != x ? x : (float) towards;
    }

    public static double abs(double x) {
        // Subtracting from zero, unlike negating, turns both zeros positive. A NaN loses its sign too.
        return x > 0 ? x : x <= 0 ? 0 - x : Double.longBitsToDouble(Double.doubleToRawLongBits(x) & Long.MAX_VALUE);
    }

    public static double max(double a, double b) {
        // The sum passes on a NaN, and is negative zero only if both are.
        return a > b ? a : a < b || (a == b && a != 0) ? b : a + b;
    }

    public static double min(double a, double b) {
        return a < b ? a : a > b ? b : a != a ? a : b != b ? b : -max(-a, -b);
    }

    public static double clamp(double x, double low, double high) {
        if (low != low || high != high) {
            throw new IllegalArgumentException(low != low ? "min is NaN" : "max is NaN");
        }
        if (Double.compare(low, high) > 0) {
            throw new IllegalArgumentException(low + " > " + high);
        }
        return max(low, min(x, high));
    }

    public static double signum(double x) {
        return x > 0 ? 1 : x < 0 ? -1 : x;
    }

    public static double copySign(double magnitude, double sign) {
        long signBit = Double.doubleToRawLongBits(sign) & Long.MIN_VALUE;
        return Double.longBitsToDouble(Double.doubleToRawLongBits(magnitude) & Long.MAX_VALUE | signBit);
    }

    public static int getExponent(double x) {
        return (int) (Double.doubleToRawLongBits(x) << 1 >>> 53) - 1023;
    }

    public static double ulp(double x) {
        return Double.isFinite(x) ? scalb(1.0, max(getExponent(x), Double.MIN_EXPONENT) - 52) : abs(x);
    }

    public static double nextUp(double x) {
        if (x == 0) {
            return Double.MIN_VALUE;
        }
        return x < Double.POSITIVE_INFINITY
                ? Double.longBitsToDouble(Double.doubleToRawLongBits(x) + (x > 0 ? 1 : -1))
                : x;
    }

    public static double nextDown(double x) {
        return x != x ? x : -nextUp(-x);
    }

    public static double nextAfter(double x, double towards) {
        return towards > x ? nextUp(x) : towards < x ? nextDown(x) : x != x ? x : towards;
    }

    public static float scalb(float x, int power) {
        // The product is exact in double precision, so that only the narrowing rounds.
        return (float) (x * powerOfTwo(max(-400, min(power, 400))));
    }

    public static double scalb(double x, int power) {
        return power >= Double.MIN_EXPONENT && power <= Double.MAX_EXPONENT ? x * powerOfTwo(power) : scalbFar(x, power);
    }

    private static native double scalbFar(double x, int power);

    private static double powerOfTwo(int power) {
        return Double.longBitsToDouble((long) (power + 1023) << 52);
    }

    private static ArithmeticException overflow(String type) {
        return new ArithmeticException(type + " overflow");
    }

    /** The SplitMix64 generator behind {@link #random}. */
    private static final class Dice {
        private static long state = System.nanoTime() ^ System.currentTimeMillis() << 24;

        static synchronized double next() {
            state += 0x9e3779b97f4a7c15L;
            long mixed = (state ^ state >>> 30) * 0xbf58476d1ce4e5b9L;
            mixed = (mixed ^ mixed >>> 27) * 0x94d049bb133111ebL;
            return ((mixed ^ mixed >>> 31) >>> 11) * 0x1p-53;
        }
    }
}
