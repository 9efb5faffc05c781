package jdk.internal.reflect;

/** Primitives in boxes, and the conversions between them. A type is known by the first letter of its descriptor. */
public final class Boxes {
    /** What {@link #widen} gives where there is no conversion. */
    public static final Object MISMATCH = new Object();

    private Boxes() {}

    /** It is {@code L} for arrays too. */
    public static char letter(Class<?> type) {
        return !type.isPrimitive() ? 'L'
                : type == int.class ? 'I'
                : type == long.class ? 'J'
                : type == double.class ? 'D'
                : type == boolean.class ? 'Z'
                : type == float.class ? 'F'
                : type == char.class ? 'C'
                : type == byte.class ? 'B'
                : type == short.class ? 'S' : 'V';
    }

    /** The bytes that a field or an element takes. */
    public static int size(char letter) {
        return letter == 'Z' || letter == 'B' ? 1 : letter == 'C' || letter == 'S' ? 2 : letter == 'J' || letter == 'D' ? 8 : 4;
    }

    public static Class<?> boxedType(Class<?> type) {
        return switch (letter(type)) {
            case 'Z' -> Boolean.class;
            case 'B' -> Byte.class;
            case 'C' -> Character.class;
            case 'S' -> Short.class;
            case 'I' -> Integer.class;
            case 'J' -> Long.class;
            case 'F' -> Float.class;
            case 'D' -> Double.class;
            case 'V' -> Void.class;
            default -> type;
        };
    }

    public static boolean isBoxOf(Object value, char letter) {
        return letter == 'I' ? value instanceof Integer
                : letter == 'J' ? value instanceof Long
                : letter == 'Z' ? value instanceof Boolean
                : letter == 'D' ? value instanceof Double
                : letter == 'F' ? value instanceof Float
                : letter == 'C' ? value instanceof Character
                : letter == 'B' ? value instanceof Byte : value instanceof Short;
    }

    /** The primitive type in a box; null for anything else. */
    public static Class<?> unboxedType(Object value) {
        return value == null ? null : primitiveOf(value.getClass());
    }

    /** The primitive type that a class is the box of; null if it is none. */
    public static Class<?> primitiveOf(Class<?> box) {
        return box == Integer.class ? int.class
                : box == Long.class ? long.class
                : box == Boolean.class ? boolean.class
                : box == Double.class ? double.class
                : box == Float.class ? float.class
                : box == Character.class ? char.class
                : box == Byte.class ? byte.class
                : box == Short.class ? short.class : null;
    }

    /** Whether one primitive type is, or widens to, another. */
    public static boolean widens(Class<?> from, Class<?> to) {
        return from == to || to != char.class && rung(letter(from)) > 0 && rung(letter(from)) < rung(letter(to));
    }

    /** Each number widens to those on higher rungs. Anything else is on 0. */
    private static int rung(char letter) {
        return letter == 'I' ? 3 : letter == 'J' ? 4 : letter == 'D' ? 6 : letter == 'F' ? 5 : letter == 'B' ? 1
                : letter == 'S' || letter == 'C' ? 2 : 0;
    }

    /** A value as an argument of this type: itself, the box of a wider primitive, or {@link #MISMATCH}. */
    public static Object widen(Object value, Class<?> type) {
        if (!type.isPrimitive()) {
            return value == null || type.isInstance(value) ? value : MISMATCH;
        }
        Class<?> own = unboxedType(value);
        return own == type ? value : own != null && widens(own, type) ? cast(value, type) : MISMATCH;
    }

    public static Object widenOrThrow(Object box, Class<?> type) {
        Object widened = widen(box, type);
        if (widened == MISMATCH) {
            throw new IllegalArgumentException(invalidConversion(unboxedType(box), type));
        }
        return widened;
    }

    public static String invalidConversion(Class<?> from, Class<?> to) {
        return "Invalid primitive conversion from " + from + " to " + to;
    }

    /** A box as that of any primitive type, as a cast converts it. A {@code boolean} is the lowest bit. */
    public static Object cast(Object box, Class<?> type) {
        Number number = box instanceof Number own ? own : Long.valueOf(bits(box));
        return switch (letter(type)) {
            case 'F' -> (Object) number.floatValue();
            case 'D' -> (Object) number.doubleValue();
            case 'J' -> (Object) number.longValue();
            case 'Z' -> (Object) ((number.intValue() & 1) != 0);
            default -> box(letter(type), number.intValue());
        };
    }

    /** The box for these bits; null for {@code void} and references. */
    public static Object box(char letter, long bits) {
        return switch (letter) {
            case 'Z' -> (Object) ((byte) bits != 0);
            case 'B' -> (Object) (byte) bits;
            case 'C' -> (Object) (char) bits;
            case 'S' -> (Object) (short) bits;
            case 'I' -> (Object) (int) bits;
            case 'J' -> (Object) bits;
            case 'F' -> (Object) Float.intBitsToFloat((int) bits);
            case 'D' -> (Object) Double.longBitsToDouble(bits);
            default -> null;
        };
    }

    public static long bits(Object box) {
        if (box instanceof Boolean truth) {
            return truth ? 1 : 0;
        }
        if (box instanceof Character character) {
            return character;
        }
        if (box instanceof Float number) {
            return Float.floatToRawIntBits(number);
        }
        return box instanceof Double number ? Double.doubleToRawLongBits(number) : ((Number) box).longValue();
    }
}
