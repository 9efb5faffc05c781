package java.lang;

/** Writes and reads integers as text. */
final class Digits {
    private static final long BILLION = 1_000_000_000;

    private Digits() {}

    /** The length of the decimal form, with its sign. */
    static int length(int number) {
        return number < 0 ? 1 + count(-(long) number) : count(number);
    }

    static int length(long number) {
        if (number == (int) number) {
            return length((int) number);
        }
        return 9 + length(number / BILLION);
    }

    private static int count(long magnitude) {
        if (magnitude < 100_000) {
            if (magnitude < 100) {
                return magnitude < 10 ? 1 : 2;
            }
            return magnitude < 1_000 ? 3 : magnitude < 10_000 ? 4 : 5;
        }
        if (magnitude < 10_000_000) {
            return magnitude < 1_000_000 ? 6 : 7;
        }
        return magnitude < 100_000_000 ? 8 : magnitude < BILLION ? 9 : 10;
    }

    /** Writes the decimal form so that it ends just before {@code end}. */
    static void write(int number, char[] out, int end) {
        long rest = Math.abs((long) number);
        while (rest >= 100) {
            // Division by 100 and by 10, exact below 2^32 and 2^10.
            long quotient = rest * 1_374_389_535L >>> 37;
            int pair = (int) (rest - quotient * 100);
            int tens = pair * 205 >>> 11;
            out[--end] = (char) ('0' + pair - tens * 10);
            out[--end] = (char) ('0' + tens);
            rest = quotient;
        }
        int tens = (int) rest * 205 >>> 11;
        out[--end] = (char) ('0' + (int) rest - tens * 10);
        if (tens != 0) {
            out[--end] = (char) ('0' + tens);
        }
        if (number < 0) {
            out[end - 1] = '-';
        }
    }

    static void write(long number, char[] out, int end) {
        while (number != (int) number) {
            long quotient = number / BILLION;
            // Adding a billion keeps the group's leading zeros. The next group overwrites the extra 1.
            write((int) (Math.abs(number - quotient * BILLION) + BILLION), out, end);
            end -= 9;
            number = quotient;
        }
        write((int) number, out, end);
    }

    /** The unsigned form in the radix {@code 1 << shift}. */
    static String powerOfTwo(long bits, int shift) {
        char[] out = new char[Math.max(1, (63 + shift - Long.numberOfLeadingZeros(bits)) / shift)];
        for (int i = out.length - 1; i >= 0; i--) {
            out[i] = digit((int) bits & (1 << shift) - 1);
            bits >>>= shift;
        }
        return new String(out, true);
    }

    /** The unsigned form of {@code magnitude}, after a minus sign if asked. A radix out of range means 10. */
    static String inRadix(boolean negative, long magnitude, int radix) {
        if (radix < Character.MIN_RADIX || radix > Character.MAX_RADIX) {
            radix = 10;
        }
        char[] out = new char[65];
        int at = out.length;
        do {
            long quotient = Long.divideUnsigned(magnitude, radix);
            out[--at] = digit((int) (magnitude - quotient * radix));
            magnitude = quotient;
        } while (magnitude != 0);
        if (negative) {
            out[--at] = '-';
        }
        return new String(out, at, out.length - at);
    }

    static char digit(int value) {
        return (char) (value < 10 ? '0' + value : 'a' - 10 + value);
    }

    /** Reads a signed number between {@code -max - 1} and {@code max}. */
    static long parse(String text, int radix, long max) {
        if (text == null && max == Integer.MAX_VALUE) {
            throw new NumberFormatException("s == null");
        }
        char[] chars = checked(text, radix);
        boolean negative = chars[0] == '-';
        long magnitude = magnitude(text, negative || chars[0] == '+' ? 1 : 0, radix, false);
        if (Long.compareUnsigned(magnitude, negative ? max + 1 : max) > 0) {
            throw malformed(text, radix);
        }
        return negative ? -magnitude : magnitude;
    }

    /** Reads an unsigned number of 32 or 64 bits. */
    static long parseUnsigned(String text, int radix, int bits) {
        char[] chars = checked(text, radix);
        if (chars[0] == '-') {
            throw new NumberFormatException("Illegal leading minus sign on unsigned string " + text + ".");
        }
        long value = magnitude(text, chars[0] == '+' ? 1 : 0, radix, bits == 64);
        if (bits == 32 && value >>> 32 != 0) {
            throw value < 0 ? malformed(text, radix) : tooLarge(text, "int");
        }
        return value;
    }

    private static char[] checked(String text, int radix) {
        if (text == null) {
            throw new NumberFormatException("Cannot parse null string");
        }
        if (radix < Character.MIN_RADIX || radix > Character.MAX_RADIX) {
            throw badRadix(radix);
        }
        if (text.isEmpty()) {
            throw malformed(text, radix);
        }
        return text.value;
    }

    /** Reads the digits from {@code from} on as an unsigned long. */
    private static long magnitude(String text, int from, int radix, boolean reportOverflow) {
        char[] chars = text.value;
        if (from == chars.length) {
            throw malformed(text, radix);
        }
        long value = 0;
        for (int i = from; i < chars.length; i++) {
            int digit = Character.digit(chars[i], radix);
            if (digit < 0) {
                throw malformed(text, radix);
            }
            long next = value * radix + digit;
            // Below 2^58 no radix can overflow.
            if (value >>> 58 != 0
                    && (Math.unsignedMultiplyHigh(value, radix) != 0 || Long.compareUnsigned(next, digit) < 0)) {
                throw reportOverflow ? tooLarge(text, "long") : malformed(text, radix);
            }
            value = next;
        }
        return value;
    }

    /** Reads a literal with an optional sign and a prefix of {@code 0x}, {@code #} or {@code 0}. */
    static long decode(String text, long max) {
        if (text.isEmpty()) {
            throw new NumberFormatException("Zero length string");
        }
        boolean negative = text.startsWith("-");
        int at = negative || text.startsWith("+") ? 1 : 0;
        int radix = 10;
        if (text.regionMatches(true, at, "0x", 0, 2) || text.startsWith("#", at)) {
            radix = 16;
            at += text.startsWith("#", at) ? 1 : 2;
        } else if (text.startsWith("0", at) && text.length() > at + 1) {
            radix = 8;
            at++;
        }
        if (text.startsWith("-", at) || text.startsWith("+", at)) {
            throw new NumberFormatException("Sign character in wrong position");
        }
        return parse((negative ? "-" : "").concat(text.substring(at)), radix, max);
    }

    /** Reads a byte or a short. */
    static int parseSmall(String text, int radix, int max) {
        int value = Integer.parseInt(text, radix);
        if (value > max || value < -max - 1) {
            throw new NumberFormatException("Value out of range. Value:\"" + text + "\" Radix:" + radix);
        }
        return value;
    }

    /** Decodes a byte or a short. */
    static int decodeSmall(String text, int max) {
        long value = decode(text, Integer.MAX_VALUE);
        if (value > max || value < -max - 1) {
            throw new NumberFormatException("Value " + value + " out of range from input " + text);
        }
        return (int) value;
    }

    /** The number in a system property, or null if there is none. */
    static Long property(String name, long max) {
        String text = name == null || name.isEmpty() ? null : System.getProperty(name);
        try {
            return text == null ? null : Long.valueOf(decode(text, max));
        } catch (NumberFormatException notANumber) {
            return null;
        }
    }

    static String slice(CharSequence text, int begin, int end) {
        Checks.plainRange(begin, end, text.length());
        return text.subSequence(begin, end).toString();
    }

    private static NumberFormatException malformed(String text, int radix) {
        return new NumberFormatException(
                "For input string: \"" + text + "\"" + (radix == 10 ? "" : " under radix " + radix));
    }

    private static NumberFormatException tooLarge(String text, String type) {
        return new NumberFormatException("String value " + text + " exceeds range of unsigned " + type + ".");
    }

    private static NumberFormatException badRadix(int radix) {
        String limit = radix < Character.MIN_RADIX ? " less than Character.MIN" : " greater than Character.MAX";
        return new NumberFormatException("radix " + radix + limit + "_RADIX");
    }
}
