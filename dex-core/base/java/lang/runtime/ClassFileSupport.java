package java.lang.runtime;

import java.lang.reflect.Array;

/** What code translated from class files calls, where the register IR has no instruction. Not for programs. */
public final class ClassFileSupport {
    private ClassFileSupport() {}

    /** The {@code multianewarray} instruction. */
    public static Object newMultiArray(Class<?> arrayType, int[] lengths) {
        Class<?> component = arrayType;
        for (int i = 0; i < lengths.length; i++) {
            component = component.getComponentType();
        }
        return Array.newInstance(component, lengths);
    }

    public static int hashCode(Object value) {
        return value == null ? 0 : value.hashCode();
    }

    public static boolean equals(Object a, Object b) {
        return a == b || (a != null && a.equals(b));
    }

    /** Whether a value matches an integer label of a pattern switch. */
    public static boolean isInt(Object value, int label) {
        if (value instanceof Character character) {
            return character.charValue() == label;
        }
        return value instanceof Number number && number.intValue() == label;
    }

    /** Whether a value matches a label that names an enum constant. */
    public static boolean isEnumNamed(Object value, String name) {
        return value instanceof Enum<?> constant && constant.name().equals(name);
    }
}
