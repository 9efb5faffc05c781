package jdk.internal.android;

import java.lang.reflect.Field;

/** The names of the constants of a class that share a prefix, such as the key codes. */
public final class Names {
    private Names() {}

    /** The value of the constant with this name, if that has the prefix. */
    public static int valueOf(Class<?> owner, String prefix, String name, int fallback) {
        try {
            return name.startsWith(prefix) ? owner.getField(name).getInt(null) : fallback;
        } catch (ReflectiveOperationException absent) {
            return fallback;
        }
    }

    /** The name of a constant that has this prefix and value. */
    public static String nameOf(Class<?> owner, String prefix, int value, String fallback) {
        for (Field field : owner.getFields()) {
            if (valueOf(owner, prefix, field.getName(), ~value) == value) {
                return field.getName();
            }
        }
        return fallback;
    }

    public static int parse(String digits, int fallback) {
        try {
            return Integer.parseInt(digits);
        } catch (NumberFormatException e) {
            return fallback;
        }
    }
}
