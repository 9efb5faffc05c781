package java.lang.invoke;

import jdk.internal.reflect.Boxes;

/** The conversions of {@code asType} and, if {@code explicit}, of {@code explicitCastArguments}. */
final class Conversions {
    private Conversions() {}

    static MethodHandle adapt(MethodHandle target, MethodType outer, boolean explicit) {
        MethodType inner = target.type;
        boolean fits = inner.parameters.length == outer.parameters.length && (explicit || isPossible(inner.result, outer.result));
        for (int i = 0; fits && !explicit && i < inner.parameters.length; i++) {
            fits = isPossible(outer.parameters[i], inner.parameters[i]);
        }
        if (!fits) {
            throw new WrongMethodTypeException("cannot convert " + target + " to " + outer);
        }
        return new MethodHandle(outer, (steps, args) -> {
            Object[] converted = new Object[args.length];
            for (int i = 0; i < args.length; i++) {
                converted[i] = steps.convert(args[i], outer.parameters[i], inner.parameters[i], explicit);
            }
            return steps.convert(steps.call(target, converted), inner.result, outer.result, explicit);
        });
    }

    /** Whether some value of one type converts to the other. */
    private static boolean isPossible(Class<?> from, Class<?> to) {
        if (from == void.class || to == void.class || !from.isPrimitive() && !to.isPrimitive()) {
            return true;
        }
        if (from.isPrimitive()) {
            return to.isPrimitive() ? Boxes.widens(from, to) : to.isAssignableFrom(Boxes.boxedType(from));
        }
        Class<?> unboxed = Boxes.primitiveOf(from);
        return unboxed != null ? Boxes.widens(unboxed, to) : from.isAssignableFrom(Boxes.boxedType(to));
    }

    static Object zero(Class<?> type) {
        return Boxes.box(Boxes.letter(type), 0);
    }

    static Object convert(Object value, Class<?> from, Class<?> to, boolean explicit) {
        if (from == to) {
            return value;
        }
        if (from == void.class || to == void.class || explicit && value == null) {
            return zero(to);
        }
        if (!to.isPrimitive()) {
            return explicit && to.isInterface() ? value : to.cast(value);
        }
        if (value == null) {
            throw new NullPointerException("Expected to unbox a '" + to + "' primitive type but was returned null");
        }
        Object converted = explicit && Boxes.unboxedType(value) != null ? Boxes.cast(value, to) : Boxes.widen(value, to);
        if (converted == Boxes.MISMATCH) {
            throw new ClassCastException("Cannot cast " + value.getClass().getName() + " to " + Boxes.boxedType(to).getName());
        }
        return converted;
    }
}
