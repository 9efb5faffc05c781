package libcore.util;

/** IEEE 754 half-precision numbers, held in a {@code short}. Every one is exactly a {@code float}, which does the work. */
public final class FP16 {
    public static final int SIZE = 16;
    public static final int MAX_EXPONENT = 15;
    public static final int MIN_EXPONENT = -14;
    public static final short EPSILON = 0x1400;
    public static final short LOWEST_VALUE = (short) 0xfbff;
    public static final short MAX_VALUE = 0x7bff;
    public static final short MIN_NORMAL = 0x0400;
    public static final short MIN_VALUE = 0x0001;
    public static final short NaN = 0x7e00;
    public static final short NEGATIVE_INFINITY = (short) 0xfc00;
    public static final short NEGATIVE_ZERO = (short) 0x8000;
    public static final short POSITIVE_INFINITY = 0x7c00;
    public static final short POSITIVE_ZERO = 0;

    private static final int SIGN = 0x8000;
    private static final int MAGNITUDE = 0x7fff;
    private static final int FRACTION = 0x3ff;
    private static final int QUIET = 0x200;

    private FP16() {}

    public static float toFloat(short half) {
        int magnitude = half & MAGNITUDE;
        int sign = (half & SIGN) << 16;
        if (magnitude >= POSITIVE_INFINITY) {
            int fraction = isNaN(half) ? magnitude & FRACTION | QUIET : 0;
            return Float.intBitsToFloat(sign | 0x7f800000 | fraction << 13);
        }
        // In a float's fields the value is too small by the difference of the two biases, subnormal or not.
        return Float.intBitsToFloat(sign | magnitude << 13) * 0x1p112f;
    }

    /** The nearest half-precision number; of two, the even one. */
    public static short toHalf(float value) {
        if (value != value) {
            return (short) (Float.floatToRawIntBits(value) >>> 16 & SIGN | NaN);
        }
        int sign = Float.floatToRawIntBits(value) >>> 16 & SIGN;
        int exponent = Math.max(Math.getExponent(value), MIN_EXPONENT);
        if (exponent > MAX_EXPONENT) {
            return (short) (sign | POSITIVE_INFINITY);
        }
        // Counts units in the last place. The leading bit, and any carry out of it, add themselves to the exponent.
        int units = (int) Math.rint(Math.scalb((double) Math.abs(value), 10 - exponent));
        return (short) (sign | ((exponent - MIN_EXPONENT) << 10) + units);
    }

    public static boolean isNaN(short half) {
        return (half & MAGNITUDE) > POSITIVE_INFINITY;
    }

    public static boolean isInfinite(short half) {
        return (half & MAGNITUDE) == POSITIVE_INFINITY;
    }

    public static boolean isNormalized(short half) {
        return (half & MAGNITUDE) >= MIN_NORMAL && (half & MAGNITUDE) < POSITIVE_INFINITY;
    }

    public static short rint(short half) {
        return rounded(half, Math.rint(toFloat(half)));
    }

    public static short ceil(short half) {
        return rounded(half, Math.ceil(toFloat(half)));
    }

    public static short floor(short half) {
        return rounded(half, Math.floor(toFloat(half)));
    }

    public static short trunc(short half) {
        return half < 0 ? ceil(half) : floor(half);
    }

    private static short rounded(short half, double result) {
        return isNaN(half) ? (short) (half | QUIET) : toHalf((float) result);
    }

    public static short min(short a, short b) {
        return isNaN(a) || isNaN(b) ? NaN : compare(a, b) <= 0 ? a : b;
    }

    public static short max(short a, short b) {
        return isNaN(a) || isNaN(b) ? NaN : compare(a, b) >= 0 ? a : b;
    }

    /** The total order of {@link Float#compare}. */
    public static int compare(short a, short b) {
        return Float.compare(toFloat(a), toFloat(b));
    }

    public static boolean equals(short a, short b) {
        return toFloat(a) == toFloat(b);
    }

    public static boolean less(short a, short b) {
        return toFloat(a) < toFloat(b);
    }

    public static boolean lessEquals(short a, short b) {
        return toFloat(a) <= toFloat(b);
    }

    public static boolean greater(short a, short b) {
        return toFloat(a) > toFloat(b);
    }

    public static boolean greaterEquals(short a, short b) {
        return toFloat(a) >= toFloat(b);
    }
}
