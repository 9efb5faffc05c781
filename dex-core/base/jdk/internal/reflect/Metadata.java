package jdk.internal.reflect;

/**
 * Annotations as the file has them, with no class loaded, and the {@code dalvik.annotation} ones that describe a class.
 *
 * <p>A value is null, a box, a string, or an array whose first element is a tag: {@code "T", descriptor} for a type;
 * {@code "E", descriptor, name} for an enum constant; {@code "M", descriptor, name, signature} for a method;
 * {@code "[", values...} for an array; and {@code "@", descriptor, name, value, name, value...} for an annotation.
 */
public final class Metadata {
    private Metadata() {}

    /** The run-time or the system annotations of a class, of a member of it, or of a parameter if that is not -1. */
    static Object[] read(Class<?> owner, Slot member, int parameter, boolean system) {
        return read(owner, member == null ? -1 : member.kind, member == null ? 0 : member.index, parameter, system);
    }

    private static native Object[] read(Class<?> owner, int kind, int index, int parameter, boolean system);

    /** The length of the file's list of annotations for the parameters of a class's method; 0 if it has no list. */
    static native int annotatedParameters(Class<?> owner, int index);

    /** A system annotation of a class, or of a member if that is not null. */
    public static Object[] annotation(Class<?> owner, Slot member, String name) {
        for (Object annotation : read(owner, member, -1, true)) {
            if (("Ldalvik/annotation/" + name + ";").equals(((Object[]) annotation)[1])) {
                return (Object[]) annotation;
            }
        }
        return null;
    }

    public static Object element(Class<?> owner, Slot member, String annotation, String element) {
        return element(annotation(owner, member, annotation), element);
    }

    public static Object element(Object[] annotation, String name) {
        for (int i = 2; annotation != null && i < annotation.length; i += 2) {
            if (name.equals(annotation[i])) {
                return annotation[i + 1];
            }
        }
        return null;
    }

    static boolean isTagged(Object value, String tag) {
        return value instanceof Object[] parts && tag.equals(parts[0]);
    }

    /** The values of an array; none for anything else. */
    public static Object[] array(Object value) {
        Object[] values = new Object[isTagged(value, "[") ? ((Object[]) value).length - 1 : 0];
        if (values.length > 0) {
            System.arraycopy(value, 1, values, 0, values.length);
        }
        return values;
    }

    /** The class that a type or a method's value names; null for anything else. */
    public static Class<?> type(Class<?> owner, Object value) {
        boolean namesClass = isTagged(value, "T") || isTagged(value, "M");
        return namesClass ? Types.resolve(owner.getClassLoader(), (String) ((Object[]) value)[1]) : null;
    }

    public static Class<?>[] classes(Class<?> owner, Object value) {
        Object[] values = array(value);
        Class<?>[] classes = new Class<?>[values.length];
        for (int i = 0; i < values.length; i++) {
            classes[i] = type(owner, values[i]);
        }
        return classes;
    }

    /** The generic signature, which the file keeps in pieces; null if there is none. */
    public static String signature(Class<?> owner, Slot member) {
        StringBuilder whole = new StringBuilder();
        for (Object piece : array(element(owner, member, "Signature", "value"))) {
            whole.append(piece);
        }
        return whole.length() == 0 ? null : whole.toString();
    }

    /** The method or constructor of this kind that a local class is declared in; null if there is none. */
    public static Slot enclosing(Class<?> type, int kind) {
        Object value = element(type, null, "EnclosingMethod", "value");
        for (Slot slot : isTagged(value, "M") ? Members.declared(type(type, value), kind) : new Slot[0]) {
            if (slot.name.equals(((Object[]) value)[2]) && slot.descriptor.equals(((Object[]) value)[3])) {
                return slot;
            }
        }
        return null;
    }
}
