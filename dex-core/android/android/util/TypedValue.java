package android.util;

/** The value of a resource or an attribute. A dimension or a fraction is "complex": a number and a unit in one int. */
public class TypedValue {
    /** How many of the 32 bits lie below the binary point, for each radix. */
    private static final int[] FRACTION_BITS = {8, 15, 23, 31};
    private static final String[] DIMENSION_UNITS = {"px", "dip", "sp", "pt", "in", "mm"};
    private static final String[] FRACTION_UNITS = {"%", "%p"};

    public int type;
    public int data;
    public CharSequence string;
    public int assetCookie;
    public int resourceId;
    public int changingConfigurations = -1;
    public int density;

    public TypedValue() {}

    public static int getUnitFromComplexDimension(int complex) {
        return complex & COMPLEX_UNIT_MASK;
    }

    public static float complexToFloat(int complex) {
        int radix = complex >> COMPLEX_RADIX_SHIFT & COMPLEX_RADIX_MASK;
        int mantissa = complex & COMPLEX_MANTISSA_MASK << COMPLEX_MANTISSA_SHIFT;
        return mantissa / (float) (1L << FRACTION_BITS[radix]);
    }

    public static float complexToFraction(int complex, float base, float parentBase) {
        return switch (complex & COMPLEX_UNIT_MASK) {
            case COMPLEX_UNIT_FRACTION -> complexToFloat(complex) * base;
            case COMPLEX_UNIT_FRACTION_PARENT -> complexToFloat(complex) * parentBase;
            default -> 0;
        };
    }

    public static float applyDimension(int unit, float value, DisplayMetrics metrics) {
        return switch (unit) {
            case COMPLEX_UNIT_PX -> value;
            case COMPLEX_UNIT_DIP -> value * metrics.density;
            case COMPLEX_UNIT_SP -> value * metrics.scaledDensity;
            case COMPLEX_UNIT_PT -> value * metrics.xdpi * (1f / 72);
            case COMPLEX_UNIT_IN -> value * metrics.xdpi;
            case COMPLEX_UNIT_MM -> value * metrics.xdpi * (1f / 25.4f);
            default -> 0;
        };
    }

    public static float complexToDimension(int complex, DisplayMetrics metrics) {
        return applyDimension(complex & COMPLEX_UNIT_MASK, complexToFloat(complex), metrics);
    }

    public static int complexToDimensionPixelOffset(int complex, DisplayMetrics metrics) {
        return (int) complexToDimension(complex, metrics);
    }

    /** Rounds, but to zero only from zero. */
    public static int complexToDimensionPixelSize(int complex, DisplayMetrics metrics) {
        float pixels = complexToDimension(complex, metrics);
        int rounded = (int) (pixels + Math.copySign(0.5f, pixels));
        return rounded != 0 ? rounded : (int) Math.signum(complexToFloat(complex));
    }

    public static String coerceToString(int type, int data) {
        return switch (type) {
            case TYPE_REFERENCE -> "@" + data;
            case TYPE_ATTRIBUTE -> "?" + data;
            case TYPE_FLOAT -> Float.toString(Float.intBitsToFloat(data));
            case TYPE_DIMENSION -> complexToFloat(data) + DIMENSION_UNITS[data & COMPLEX_UNIT_MASK];
            case TYPE_FRACTION -> complexToFloat(data) * 100 + FRACTION_UNITS[data & COMPLEX_UNIT_MASK];
            case TYPE_INT_HEX -> "0x" + Integer.toHexString(data);
            case TYPE_INT_BOOLEAN -> Boolean.toString(data != 0);
            case TYPE_INT_COLOR_ARGB8, TYPE_INT_COLOR_RGB8, TYPE_INT_COLOR_ARGB4, TYPE_INT_COLOR_RGB4 ->
                "#" + Integer.toHexString(data);
            default -> type >= TYPE_FIRST_INT && type <= TYPE_LAST_INT ? Integer.toString(data) : null;
        };
    }

    public CharSequence coerceToString() {
        return type == TYPE_STRING ? string : coerceToString(type, data);
    }

    public float getFloat() {
        return Float.intBitsToFloat(data);
    }

    public int getComplexUnit() {
        return data & COMPLEX_UNIT_MASK;
    }

    public float getDimension(DisplayMetrics metrics) {
        return complexToDimension(data, metrics);
    }

    public float getFraction(float base, float parentBase) {
        return complexToFraction(data, base, parentBase);
    }

    public boolean isColorType() {
        return type >= TYPE_FIRST_COLOR_INT && type <= TYPE_LAST_COLOR_INT;
    }

    public void setTo(TypedValue other) {
        type = other.type;
        data = other.data;
        string = other.string;
        assetCookie = other.assetCookie;
        resourceId = other.resourceId;
        density = other.density;
    }
}
