package java.lang;

import java.util.Locale;

/**
 * The everyday part of {@code java.util.Formatter}, without the JDK and several times as fast.
 *
 * <p>It takes {@code %s %b %c %d %x %X %o %f %e %n %%} with a width, a precision and the flags {@code - 0 + ,} on
 * strings and boxes. Anything else, every mistake included, it declines before it has run any of the program's code, and
 * the caller turns to the real formatter. Not for programs.
 */
public final class PlainFormat {
    private static final int LEFT = 1;
    private static final int ZERO = 2;
    private static final int PLUS = 4;
    private static final int GROUP = 8;
    private static final int ABSENT = -1;

    private final char[] format;
    private final Object[] arguments;
    private final StringBuilder out = new StringBuilder(32);

    // The specifier last read.
    private int position;
    private int flags;
    private int width;
    private int precision;
    private char conversion;

    private PlainFormat(String format, Object[] arguments) {
        this.format = format.value;
        this.arguments = arguments;
    }

    /** The result in the default locale, or null if it needs the real formatter. */
    public static String tryFormat(String format, Object[] arguments) {
        return DefaultLocale.formatsPlainly() ? new PlainFormat(format, arguments).run() : null;
    }

    /** The result, or null if it needs the real formatter. */
    public static String tryFormat(Locale locale, String format, Object[] arguments) {
        return DefaultLocale.formatsPlainly(locale) ? new PlainFormat(format, arguments).run() : null;
    }

    private String run() {
        if (arguments == null || !acceptsAll()) {
            return null;
        }
        int next = 0;
        for (position = 0; position < format.length; ) {
            char c = format[position++];
            if (c != '%') {
                out.append(c);
                continue;
            }
            readSpecifier();
            if (takesArgument()) {
                write(arguments[next++]);
            } else {
                out.append(conversion == 'n' ? '\n' : '%');
            }
        }
        return out.toString();
    }

    private boolean acceptsAll() {
        int next = 0;
        while (position < format.length) {
            if (format[position++] != '%') {
                continue;
            }
            readSpecifier();
            boolean accepted = takesArgument()
                    ? next < arguments.length && accepts(arguments[next++])
                    : flags == 0 && width == ABSENT && precision == ABSENT;
            if (!accepted) {
                return false;
            }
        }
        return true;
    }

    /** Reads what follows a percent sign. A malformed specifier leaves a conversion that nothing accepts. */
    private void readSpecifier() {
        flags = 0;
        for (int flag; (flag = "-0+,".indexOf(peek())) >= 0 && (flags & 1 << flag) == 0; position++) {
            flags |= 1 << flag;
        }
        width = peek() == '0' ? ABSENT : readNumber();
        precision = ABSENT;
        if (peek() == '.') {
            position++;
            precision = readNumber();
            if (precision == ABSENT) {
                conversion = '.';
                return;
            }
        }
        conversion = peek();
        position++;
    }

    private char peek() {
        return position < format.length ? format[position] : '\0';
    }

    private int readNumber() {
        int number = ABSENT;
        while (peek() >= '0' && peek() <= '9' && number < 10_000) {
            number = Math.max(number, 0) * 10 + format[position++] - '0';
        }
        return number;
    }

    private boolean takesArgument() {
        return conversion != 'n' && conversion != '%';
    }

    private boolean accepts(Object argument) {
        int padding = flags & (LEFT | ZERO);
        if (padding == (LEFT | ZERO) || (padding != 0 && width == ABSENT)) {
            return false;
        }
        boolean integral = argument instanceof Integer || argument instanceof Long
                || argument instanceof Short || argument instanceof Byte;
        boolean floating = argument instanceof Double || argument instanceof Float;
        return switch (conversion) {
            case 's' -> allows(0) && (integral || floating || argument == null || !isFormattable(argument.getClass()));
            case 'b' -> allows(0);
            case 'c' -> allows(0) && precision == ABSENT && argument instanceof Character;
            case 'd' -> integral && precision == ABSENT;
            case 'x', 'X', 'o' -> allows(ZERO) && integral && precision == ABSENT;
            case 'f' -> floating;
            case 'e' -> allows(ZERO | PLUS) && floating;
            default -> false;
        };
    }

    private boolean allows(int besidesLeft) {
        return (flags & ~(LEFT | besidesLeft)) == 0;
    }

    /** Compares names, because the interface itself is the JDK's. */
    private static boolean isFormattable(Class<?> type) {
        if (type == null || type == String.class || type == Object.class) {
            return false;
        }
        for (Class<?> implemented : type.getInterfaces()) {
            if (implemented.getName().equals("java.util.Formattable") || isFormattable(implemented)) {
                return true;
            }
        }
        return isFormattable(type.getSuperclass());
    }

    private void write(Object argument) {
        switch (conversion) {
            case 's', 'c' -> writeText(String.valueOf((Object) String.valueOf(argument)));
            case 'b' -> writeText(String.valueOf(argument != null && !Boolean.FALSE.equals(argument)));
            case 'd' -> {
                long number = ((Number) argument).longValue();
                writeNumber(number < 0, Long.toString(number).substring(number < 0 ? 1 : 0));
            }
            case 'x' -> writeNumber(false, Long.toHexString(unsigned(argument)));
            case 'X' -> writeNumber(false, StringCase.upper(Long.toHexString(unsigned(argument)), ""));
            case 'o' -> writeNumber(false, Long.toOctalString(unsigned(argument)));
            default -> writeFloating(((Number) argument).doubleValue());
        }
    }

    private static long unsigned(Object box) {
        int bits = box instanceof Long ? 64 : box instanceof Integer ? 32 : box instanceof Short ? 16 : 8;
        return ((Number) box).longValue() & -1L >>> 64 - bits;
    }

    private void writeText(String text) {
        pad(precision != ABSENT && precision < text.length() ? text.substring(0, precision) : text);
    }

    private void pad(String text) {
        int missing = Math.max(width - text.length(), 0);
        if ((flags & LEFT) != 0) {
            out.append(text).repeat(' ', missing);
        } else {
            out.repeat(' ', missing).append(text);
        }
    }

    private String sign(boolean negative) {
        return negative ? "-" : (flags & PLUS) != 0 ? "+" : "";
    }

    private void writeNumber(boolean negative, String magnitude) {
        String sign = sign(negative);
        if ((flags & GROUP) != 0) {
            StringBuilder grouped = new StringBuilder(magnitude);
            int point = magnitude.indexOf('.');
            for (int at = (point < 0 ? magnitude.length() : point) - 3; at > 0; at -= 3) {
                grouped.insert(at, ',');
            }
            magnitude = grouped.toString();
        }
        if ((flags & ZERO) != 0) {
            out.append(sign).repeat('0', Math.max(width - sign.length() - magnitude.length(), 0)).append(magnitude);
        } else {
            pad(sign.isEmpty() ? magnitude : sign.concat(magnitude));
        }
    }

    private void writeFloating(double number) {
        boolean negative = Double.compare(number, 0.0) < 0;
        if (!Double.isFinite(number)) {
            pad(Double.isNaN(number) ? "NaN" : sign(negative).concat("Infinity"));
            return;
        }
        int decimals = precision == ABSENT ? 6 : precision;
        Decimal decimal = new Decimal(Math.abs(number));
        writeNumber(negative, conversion == 'f' ? decimal.fixed(decimals) : decimal.scientific(decimals));
    }

    /** The digits that {@link Double#toString} gives, which are what the formatter rounds, half up. */
    private static final class Decimal {
        /** Starts with a zero, which takes the carry. */
        private final StringBuilder digits = new StringBuilder("0");
        /** How many of the digits stand before the point; it may lie outside them. */
        private int point;

        Decimal(double magnitude) {
            String text = Double.toString(magnitude);
            int dot = text.indexOf('.');
            int e = text.indexOf('E');
            digits.append(text, 0, dot).append(text, dot + 1, e < 0 ? text.length() : e);
            point = 1 + dot + (e < 0 ? 0 : Integer.parseInt(text.substring(e + 1)));
        }

        String fixed(int decimals) {
            round(point + decimals);
            int first = Math.min(firstSignificant(), point - 1);
            return spell(first, point, decimals).toString();
        }

        String scientific(int decimals) {
            round(firstSignificant() + 1 + decimals);
            int first = firstSignificant();
            int exponent = first == digits.length() ? 0 : point - first - 1;
            return spell(first, first + 1, decimals)
                    .append(exponent < 0 ? "e-" : "e+")
                    .append(Math.abs(exponent) < 10 ? "0" : "")
                    .append(Math.abs(exponent))
                    .toString();
        }

        private int firstSignificant() {
            int first = 0;
            while (first < digits.length() && digits.charAt(first) == '0') {
                first++;
            }
            return first;
        }

        private char digit(int index) {
            return index >= 0 && index < digits.length() ? digits.charAt(index) : '0';
        }

        private void round(int kept) {
            if (digit(kept) >= '5') {
                int at = kept - 1;
                for (; digit(at) == '9'; at--) {
                    digits.setCharAt(at, '0');
                }
                digits.setCharAt(at, (char) (digit(at) + 1));
            }
        }

        private StringBuilder spell(int first, int dot, int decimals) {
            StringBuilder text = new StringBuilder();
            for (int i = first; i < dot + decimals; i++) {
                if (i == dot) {
                    text.append('.');
                }
                text.append(digit(i));
            }
            return text;
        }
    }
}
