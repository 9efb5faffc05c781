package java.lang;

import java.lang.constant.Constable;
import java.lang.constant.ConstantDesc;
import java.lang.invoke.MethodHandles;
import java.util.Optional;

/** A boxed float, and operations on floats. */
public final class Float extends Number implements Comparable<Float>, Constable, ConstantDesc {
    private static final long serialVersionUID = -2671257302660747028L;

    public static final float POSITIVE_INFINITY = 1.0f / 0.0f;
    public static final float NEGATIVE_INFINITY = -1.0f / 0.0f;
    public static final float NaN = 0.0f / 0.0f;
    public static final float MAX_VALUE = 0x1.fffffep127f;
    public static final float MIN_NORMAL = 0x1p-126f;
    public static final float MIN_VALUE = 0x1p-149f;
    public static final int MAX_EXPONENT = 127;
    public static final int MIN_EXPONENT = -126;
    public static final int PRECISION = 24;
    public static final int SIZE = 32;
    public static final int BYTES = 4;

    @SuppressWarnings("unchecked")
    public static final Class<Float> TYPE = (Class<Float>) float[].class.getComponentType();

    private final float value;

    public Float(float value) {
        this.value = value;
    }

    public Float(double value) {
        this.value = (float) value;
    }

    public Float(String text) {
        value = parseFloat(text);
    }

    public static Float valueOf(String text) {
        return valueOf(parseFloat(text));
    }

    @Override
    public byte byteValue() {
        return (byte) value;
    }

    @Override
    public short shortValue() {
        return (short) value;
    }

    @Override
    public int intValue() {
        return (int) value;
    }

    @Override
    public long longValue() {
        return (long) value;
    }

    @Override
    public float floatValue() {
        return value;
    }

    @Override
    public double doubleValue() {
        return value;
    }

    @Override
    public String toString() {
        return toString(value);
    }

    @Override
    public int hashCode() {
        return hashCode(value);
    }

    public static int hashCode(float value) {
        return floatToIntBits(value);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Float && floatToIntBits(value) == floatToIntBits(((Float) other).value);
    }

    @Override
    public int compareTo(Float other) {
        return compare(value, other.value);
    }

    @Override
    public Optional<Float> describeConstable() {
        return Optional.of(this);
    }

    @Override
    public Float resolveConstantDesc(MethodHandles.Lookup lookup) {
        return this;
    }

    public static Float valueOf(float value) {
        return new Float(value);
    }

    public static float parseFloat(String text) {
        float number = parseShort(text);
        return isNaN(number) ? parseOrThrow(text) : number;
    }

    /** NaN, unless the text is short and holds nothing but a number. */
    private static native float parseShort(String text);

    private static native float parseOrThrow(String text);

    public static native String toString(float value);

    public static String toHexString(float value) {
        if (value != 0 && Math.abs(value) < MIN_NORMAL) {
            return Double.hexadecimal(value < 0, 0, (floatToRawIntBits(value) & 0x7fffffL) << 29, MIN_EXPONENT);
        }
        return Double.toHexString(value);
    }

    public static boolean isNaN(float value) {
        return value != value;
    }

    public static boolean isInfinite(float value) {
        return Math.abs(value) == POSITIVE_INFINITY;
    }

    public static boolean isFinite(float value) {
        return Math.abs(value) < POSITIVE_INFINITY;
    }

    public boolean isNaN() {
        return isNaN(value);
    }

    public boolean isInfinite() {
        return isInfinite(value);
    }

    public static int floatToIntBits(float value) {
        return isNaN(value) ? 0x7fc00000 : floatToRawIntBits(value);
    }

    public static native int floatToRawIntBits(float value);

    public static native float intBitsToFloat(int bits);

    public static int compare(float a, float b) {
        // The bits decide between the zeros, and put NaN last.
        return a < b ? -1 : a > b ? 1 : Integer.compare(floatToIntBits(a), floatToIntBits(b));
    }

    public static float sum(float a, float b) {
        return a + b;
    }

    public static float max(float a, float b) {
        return Math.max(a, b);
    }

    public static float min(float a, float b) {
        return Math.min(a, b);
    }

    public static float float16ToFloat(short half) {
        int sign = half & Integer.MIN_VALUE;
        int magnitude = (half & 0x7fff) << 13;
        if (magnitude >= 0x7c00 << 13) {
            return intBitsToFloat(sign | 0x7f800000 | magnitude);
        }
        // The product moves the exponent from one bias to the other, for subnormal values too.
        return intBitsToFloat(sign | magnitude) * 0x1p112f;
    }

    public static short floatToFloat16(float value) {
        int bits = floatToRawIntBits(value);
        int sign = bits >> 16 & 0x8000;
        if (isNaN(value)) {
            return (short) (sign | 0x7e00 | bits >> 13 & 0x3ff);
        }
        int exponent = Math.max(Math.getExponent(value), -14);
        if (exponent > 15) {
            return (short) (sign | 0x7c00);
        }
        // A significand that rounds up to the next power of two carries into the exponent.
        int significand = (int) Math.rint(Math.scalb((double) Math.abs(value), 10 - exponent));
        return (short) (sign | (exponent + 14 << 10) + significand);
    }
}
