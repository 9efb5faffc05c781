package java.lang;

import java.lang.constant.Constable;
import java.lang.constant.ConstantDesc;
import java.lang.invoke.MethodHandles;
import java.util.Optional;

/** A boxed int, and operations on ints. */
public final class Integer extends Number implements Comparable<Integer>, Constable, ConstantDesc {
    private static final long serialVersionUID = 1360826667806852920L;

    public static final int MIN_VALUE = 0x80000000;
    public static final int MAX_VALUE = 0x7fffffff;
    public static final int SIZE = 32;
    public static final int BYTES = 4;

    @SuppressWarnings("unchecked")
    public static final Class<Integer> TYPE = (Class<Integer>) int[].class.getComponentType();

    private final int value;

    public Integer(int value) {
        this.value = value;
    }

    public Integer(String text) {
        value = parseInt(text);
    }

    public static Integer valueOf(String text) {
        return valueOf(parseInt(text));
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
        return value;
    }

    @Override
    public long longValue() {
        return value;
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

    public static int hashCode(int value) {
        return value;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Integer && value == ((Integer) other).value;
    }

    @Override
    public int compareTo(Integer other) {
        return compare(value, other.value);
    }

    @Override
    public Optional<Integer> describeConstable() {
        return Optional.of(this);
    }

    @Override
    public Integer resolveConstantDesc(MethodHandles.Lookup lookup) {
        return this;
    }

    public static Integer valueOf(int value) {
        return value >= -128 && value <= 127 ? Cache.BOXES[value + 128] : new Integer(value);
    }

    public static Integer valueOf(String text, int radix) {
        return valueOf(parseInt(text, radix));
    }

    public static int parseInt(String text) {
        return parseInt(text, 10);
    }

    public static int parseInt(String text, int radix) {
        return (int) Digits.parse(text, radix, MAX_VALUE);
    }

    public static int parseInt(CharSequence text, int begin, int end, int radix) {
        return parseInt(Digits.slice(text, begin, end), radix);
    }

    public static int parseUnsignedInt(String text) {
        return parseUnsignedInt(text, 10);
    }

    public static int parseUnsignedInt(String text, int radix) {
        return (int) Digits.parseUnsigned(text, radix, SIZE);
    }

    public static int parseUnsignedInt(CharSequence text, int begin, int end, int radix) {
        return parseUnsignedInt(Digits.slice(text, begin, end), radix);
    }

    public static Integer decode(String text) {
        return valueOf((int) Digits.decode(text, MAX_VALUE));
    }

    public static Integer getInteger(String property) {
        return getInteger(property, null);
    }

    public static Integer getInteger(String property, int otherwise) {
        return getInteger(property, valueOf(otherwise));
    }

    public static Integer getInteger(String property, Integer otherwise) {
        Long found = Digits.property(property, MAX_VALUE);
        return found == null ? otherwise : valueOf(found.intValue());
    }

    public static String toString(int value) {
        char[] text = new char[Digits.length(value)];
        Digits.write(value, text, text.length);
        return new String(text, true);
    }

    public static String toString(int value, int radix) {
        return radix == 10 ? toString(value) : Digits.inRadix(value < 0, Math.abs((long) value), radix);
    }

    public static String toUnsignedString(int value) {
        return Long.toString(toUnsignedLong(value));
    }

    public static String toUnsignedString(int value, int radix) {
        return Digits.inRadix(false, toUnsignedLong(value), radix);
    }

    public static String toHexString(int value) {
        return Digits.powerOfTwo(toUnsignedLong(value), 4);
    }

    public static String toOctalString(int value) {
        return Digits.powerOfTwo(toUnsignedLong(value), 3);
    }

    public static String toBinaryString(int value) {
        return Digits.powerOfTwo(toUnsignedLong(value), 1);
    }

    public static int compare(int a, int b) {
        return a < b ? -1 : a > b ? 1 : 0;
    }

    public static int compareUnsigned(int a, int b) {
        return compare(a ^ MIN_VALUE, b ^ MIN_VALUE);
    }

    public static long toUnsignedLong(int value) {
        return value & 0xffffffffL;
    }

    public static int divideUnsigned(int dividend, int divisor) {
        return (int) (toUnsignedLong(dividend) / toUnsignedLong(divisor));
    }

    public static int remainderUnsigned(int dividend, int divisor) {
        return dividend - divideUnsigned(dividend, divisor) * divisor;
    }

    public static int highestOneBit(int value) {
        return value == 0 ? 0 : MIN_VALUE >>> numberOfLeadingZeros(value);
    }

    public static int lowestOneBit(int value) {
        return value & -value;
    }

    public static int numberOfLeadingZeros(int value) {
        // Every unsigned int is exact as a double, whose exponent is then the position of the highest bit.
        return value == 0 ? SIZE : SIZE - 1 - Math.getExponent((double) toUnsignedLong(value));
    }

    public static int numberOfTrailingZeros(int value) {
        return bitCount(lowestOneBit(value) - 1);
    }

    public static int bitCount(int value) {
        int pairs = (value & 0x55555555) + (value >>> 1 & 0x55555555);
        int nibbles = (pairs & 0x33333333) + (pairs >>> 2 & 0x33333333);
        int bytes = nibbles + (nibbles >>> 4) & 0x0f0f0f0f;
        return bytes * 0x01010101 >>> 24;
    }

    public static int rotateLeft(int value, int distance) {
        return value << distance | value >>> SIZE - distance;
    }

    public static int rotateRight(int value, int distance) {
        return value >>> distance | value << SIZE - distance;
    }

    public static int reverse(int value) {
        return swapBits(swapBits(swapBits(reverseBytes(value), 0x0f0f0f0f, 4), 0x33333333, 2), 0x55555555, 1);
    }

    public static int reverseBytes(int value) {
        return rotateLeft(swapBits(value, 0x00ff00ff, 8), 16);
    }

    private static int swapBits(int value, int lowHalves, int width) {
        return (value & lowHalves) << width | value >>> width & lowHalves;
    }

    public static int compress(int value, int mask) {
        return (int) Long.compress(value, toUnsignedLong(mask));
    }

    public static int expand(int value, int mask) {
        return (int) Long.expand(value, toUnsignedLong(mask));
    }

    public static int signum(int value) {
        return compare(value, 0);
    }

    public static int sum(int a, int b) {
        return a + b;
    }

    public static int max(int a, int b) {
        return Math.max(a, b);
    }

    public static int min(int a, int b) {
        return Math.min(a, b);
    }

    /** The boxes that must be unique, made on first use. */
    private static final class Cache {
        static final Integer[] BOXES = new Integer[256];

        static {
            for (int i = 0; i < BOXES.length; i++) {
                BOXES[i] = new Integer(i - 128);
            }
        }
    }
}
