package jdk.internal.reflect;

/** Primitives in boxes, and the conversions between them. A type is known by the first letter of its descriptor. */
public final class Boxes {
    /** What {@link #widen} gives where there is no conversion. */
    public static final Object MISMATCH = new Object();

    /** Each widens to those after it. */
    private static final String LADDER = "BSIJFD";

    private Boxes() {}

    public static char letter(Class<?> type) {
        return type.isPrimitive() ? type.descriptorString().charAt(0) : 'L';
    }

    public static Class<?> boxedType(Class<?> type) {
        return type == void.class ? Void.class : type.isPrimitive() ? box(letter(type), 0).getClass() : type;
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
        int rung = from == char.class ? 1 : LADDER.indexOf(letter(from));
        return from == to || rung >= 0 && rung < LADDER.indexOf(letter(to));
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
