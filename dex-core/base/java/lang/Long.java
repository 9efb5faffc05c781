package java.lang;

import java.lang.constant.Constable;
import java.lang.constant.ConstantDesc;
import java.lang.invoke.MethodHandles;
import java.util.Optional;

/** A boxed long, and operations on longs. */
public final class Long extends Number implements Comparable<Long>, Constable, ConstantDesc {
    private static final long serialVersionUID = 4290774380558885855L;

    public static final long MIN_VALUE = 0x8000000000000000L;
    public static final long MAX_VALUE = 0x7fffffffffffffffL;
    public static final int SIZE = 64;
    public static final int BYTES = 8;

    @SuppressWarnings("unchecked")
    public static final Class<Long> TYPE = (Class<Long>) long[].class.getComponentType();

    private final long value;

    public Long(long value) {
        this.value = value;
    }

    public Long(String text) {
        value = parseLong(text);
    }

    public static Long valueOf(String text) {
        return valueOf(parseLong(text));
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

    public static int hashCode(long value) {
        return (int) (value ^ value >>> 32);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Long && value == ((Long) other).value;
    }

    @Override
    public int compareTo(Long other) {
        return compare(value, other.value);
    }

    @Override
    public Optional<Long> describeConstable() {
        return Optional.of(this);
    }

    @Override
    public Long resolveConstantDesc(MethodHandles.Lookup lookup) {
        return this;
    }

    public static Long valueOf(long value) {
        return value >= -128 && value <= 127 ? Cache.BOXES[(int) value + 128] : new Long(value);
    }

    public static Long valueOf(String text, int radix) {
        return valueOf(parseLong(text, radix));
    }

    public static long parseLong(String text) {
        return parseLong(text, 10);
    }

    public static long parseLong(String text, int radix) {
        return Digits.parse(text, radix, MAX_VALUE);
    }

    public static long parseLong(CharSequence text, int begin, int end, int radix) {
        return parseLong(Digits.slice(text, begin, end), radix);
    }

    public static long parseUnsignedLong(String text) {
        return parseUnsignedLong(text, 10);
    }

    public static long parseUnsignedLong(String text, int radix) {
        return Digits.parseUnsigned(text, radix, SIZE);
    }

    public static long parseUnsignedLong(CharSequence text, int begin, int end, int radix) {
        return parseUnsignedLong(Digits.slice(text, begin, end), radix);
    }

    public static Long decode(String text) {
        return valueOf(Digits.decode(text, MAX_VALUE));
    }

    public static Long getLong(String property) {
        return getLong(property, null);
    }

    public static Long getLong(String property, long otherwise) {
        return getLong(property, valueOf(otherwise));
    }

    public static Long getLong(String property, Long otherwise) {
        Long found = Digits.property(property, MAX_VALUE);
        return found == null ? otherwise : found;
    }

    public static String toString(long value) {
        char[] text = new char[Digits.length(value)];
        Digits.write(value, text, text.length);
        return new String(text, true);
    }

    public static String toString(long value, int radix) {
        return radix == 10 ? toString(value) : Digits.inRadix(value < 0, Math.abs(value), radix);
    }

    public static String toUnsignedString(long value) {
        return value >= 0 ? toString(value) : toUnsignedString(value, 10);
    }

    public static String toUnsignedString(long value, int radix) {
        return Digits.inRadix(false, value, radix);
    }

    public static String toHexString(long value) {
        return Digits.powerOfTwo(value, 4);
    }

    public static String toOctalString(long value) {
        return Digits.powerOfTwo(value, 3);
    }

    public static String toBinaryString(long value) {
        return Digits.powerOfTwo(value, 1);
    }

    public static int compare(long a, long b) {
        return a < b ? -1 : a > b ? 1 : 0;
    }

    public static int compareUnsigned(long a, long b) {
        return compare(a ^ MIN_VALUE, b ^ MIN_VALUE);
    }

    public static long divideUnsigned(long dividend, long divisor) {
        if (divisor < 0) {
            return compareUnsigned(dividend, divisor) >= 0 ? 1 : 0;
        }
        if (dividend >= 0) {
            return dividend / divisor;
        }
        // Halving makes the dividend positive, and leaves the quotient at most one short.
        long estimate = (dividend >>> 1) / divisor * 2;
        return compareUnsigned(dividend - estimate * divisor, divisor) >= 0 ? estimate + 1 : estimate;
    }

    public static long remainderUnsigned(long dividend, long divisor) {
        return dividend - divideUnsigned(dividend, divisor) * divisor;
    }

    public static long highestOneBit(long value) {
        return value == 0 ? 0 : MIN_VALUE >>> numberOfLeadingZeros(value);
    }

    public static long lowestOneBit(long value) {
        return value & -value;
    }

    public static int numberOfLeadingZeros(long value) {
        int high = (int) (value >>> 32);
        return high != 0 ? Integer.numberOfLeadingZeros(high) : 32 + Integer.numberOfLeadingZeros((int) value);
    }

    public static int numberOfTrailingZeros(long value) {
        return bitCount(lowestOneBit(value) - 1);
    }

    public static int bitCount(long value) {
        long pairs = (value & 0x5555555555555555L) + (value >>> 1 & 0x5555555555555555L);
        long nibbles = (pairs & 0x3333333333333333L) + (pairs >>> 2 & 0x3333333333333333L);
        long bytes = nibbles + (nibbles >>> 4) & 0x0f0f0f0f0f0f0f0fL;
        return (int) (bytes * 0x0101010101010101L >>> 56);
    }

    public static long rotateLeft(long value, int distance) {
        return value << distance | value >>> SIZE - distance;
    }

    public static long rotateRight(long value, int distance) {
        return value >>> distance | value << SIZE - distance;
    }

    public static long reverse(long value) {
        long nibbles = swapBits(reverseBytes(value), 0x0f0f0f0f0f0f0f0fL, 4);
        return swapBits(swapBits(nibbles, 0x3333333333333333L, 2), 0x5555555555555555L, 1);
    }

    public static long reverseBytes(long value) {
        return rotateLeft(swapBits(swapBits(value, 0x00ff00ff00ff00ffL, 8), 0x0000ffff0000ffffL, 16), 32);
    }

    private static long swapBits(long value, long lowHalves, int width) {
        return (value & lowHalves) << width | value >>> width & lowHalves;
    }

    public static long compress(long value, long mask) {
        long result = 0;
        for (long bit = 1; mask != 0; bit <<= 1, mask &= mask - 1) {
            result |= (value & lowestOneBit(mask)) != 0 ? bit : 0;
        }
        return result;
    }

    public static long expand(long value, long mask) {
        long result = 0;
        for (; mask != 0; value >>>= 1, mask &= mask - 1) {
            result |= lowestOneBit(mask) & -(value & 1);
        }
        return result;
    }

    public static int signum(long value) {
        return compare(value, 0);
    }

    public static long sum(long a, long b) {
        return a + b;
    }

    public static long max(long a, long b) {
        return Math.max(a, b);
    }

    public static long min(long a, long b) {
        return Math.min(a, b);
    }

    /** The boxes that must be unique, made on first use. */
    private static final class Cache {
        static final Long[] BOXES = new Long[256];

        static {
            for (int i = 0; i < BOXES.length; i++) {
                BOXES[i] = new Long(i - 128);
            }
        }
    }
}
