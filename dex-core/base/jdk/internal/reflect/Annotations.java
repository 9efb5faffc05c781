package jdk.internal.reflect;

import java.lang.annotation.Annotation;
import java.lang.annotation.AnnotationTypeMismatchException;
import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;

/** From {@link Metadata}'s values to instances of annotation types. */
public final class Annotations {
    /** What {@link #showsBuildAnnotations} has found, or null. */
    private static volatile Boolean isTargetOld;

    private Annotations() {}

    public static Annotation[] ofClass(Class<?> type) {
        return decodeAll(type, Metadata.read(type, null, -1, false));
    }

    /** Whether the target SDK level makes more annotations visible. Those are not kept, since the level can change. */
    public static boolean showsBuildAnnotations() {
        Boolean known = isTargetOld;
        return known != null ? known : noteTargetSdk();
    }

    /** Must be called when the level has changed. */
    public static synchronized boolean noteTargetSdk() {
        boolean isOld = isTargetSdkOld();
        isTargetOld = isOld;
        return isOld;
    }

    private static native boolean isTargetSdkOld();

    /**
     * A constructor's list in the file may leave out the parameters that the compiler added. As on Android, only an inner
     * member class's is filled up again, at the front; that of an enum or a local class stays short.
     */
    public static Annotation[][] ofParameters(Slot method) {
        int count = method.parameters().length;
        int listed = Math.min(count, Metadata.annotatedParameters(method.owner, method.index));
        Class<?> owner = method.owner;
        boolean isShort = method.kind == Slot.CONSTRUCTOR && listed > 0 && listed < count;
        boolean isInner = isShort && owner.isMemberClass() && !Modifier.isStatic(owner.getModifiers());
        int implicit = isInner ? count - listed : 0;
        Annotation[][] all = new Annotation[isShort && !isInner ? listed : count][];
        for (int i = 0; i < all.length; i++) {
            all[i] = i < implicit ? new Annotation[0] : decodeAll(owner, Metadata.read(owner, method, i - implicit, false));
        }
        return all;
    }

    public static Annotation[] ofComponent(Slot field) {
        Object[] record = Metadata.annotation(field.owner, null, "Record");
        Object[] names = Metadata.array(Metadata.element(record, "componentNames"));
        Object[] lists = Metadata.array(Metadata.element(record, "componentAnnotations"));
        for (int i = 0; i < names.length && i < lists.length; i++) {
            if (field.name.equals(names[i])) {
                return decodeAll(field.owner, Metadata.array(lists[i]));
            }
        }
        return new Annotation[0];
    }

    /** Those whose types are missing are left out. */
    static Annotation[] decodeAll(Class<?> owner, Object[] raw) {
        Annotation[] found = new Annotation[0];
        for (Object annotation : raw) {
            Class<?> type = load(owner, (String) ((Object[]) annotation)[1]);
            if (type != null && type.isAnnotation()) {
                found = append(found, decode(owner, type, (Object[]) annotation));
            }
        }
        return found;
    }

    @SuppressWarnings("unchecked")
    public static <T> T[] append(T[] some, T added) {
        T[] longer = (T[]) Array.newInstance(some.getClass().getComponentType(), some.length + 1);
        System.arraycopy(some, 0, longer, 0, some.length);
        longer[some.length] = added;
        return longer;
    }

    private static Class<?> load(Class<?> owner, String descriptor) {
        try {
            return Types.resolve(owner.getClassLoader(), descriptor);
        } catch (NoClassDefFoundError missing) {
            return null;
        }
    }

    private static Annotation decode(Class<?> owner, Class<?> type, Object[] raw) {
        String[] names = new String[0];
        Object[] values = new Object[0];
        for (Slot element : Members.declared(type, Slot.METHOD)) {
            if (element.hasReceiver() && element.descriptor.startsWith("()")) {
                Object given = Metadata.element(raw, element.name);
                names = append(names, element.name);
                values = append(values, given == null ? defaultOf(element) : value(owner, element, element.type(), given));
            }
        }
        AnnotationHandler handler = new AnnotationHandler(type.asSubclass(Annotation.class), names, values);
        return (Annotation) Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler);
    }

    private static Object defaultOf(Slot element) {
        Object defaults = Metadata.element(element.owner, null, "AnnotationDefault", "value");
        Object raw = Metadata.isTagged(defaults, "@") ? Metadata.element((Object[]) defaults, element.name) : null;
        return raw == null ? null : value(element.owner, element, element.type(), raw);
    }

    public static Object defaultValue(Slot element) {
        Object value = defaultOf(element);
        if (value instanceof RuntimeException problem) {
            throw problem;
        }
        return value;
    }

    /** An element's value or, if it has none that can be used, the exception to throw when it is asked for. */
    private static Object value(Class<?> owner, Slot element, Class<?> type, Object raw) {
        Object value = raw;
        if (Metadata.isTagged(raw, "[") && type.isArray()) {
            Object[] parts = Metadata.array(raw);
            value = Array.newInstance(type.getComponentType(), parts.length);
            for (int i = 0; i < parts.length; i++) {
                Object part = value(owner, element, type.getComponentType(), parts[i]);
                if (part instanceof RuntimeException) {
                    return part;
                }
                Array.set(value, i, part);
            }
        } else if (raw instanceof Object[] parts && !Metadata.isTagged(raw, "[")) {
            Class<?> named = load(owner, (String) parts[1]);
            if (named == null) {
                return new TypeNotPresentException(Types.nameOf((String) parts[1]), null);
            }
            value = Metadata.isTagged(raw, "@") && named.isAnnotation() ? decode(owner, named, parts)
                    : Metadata.isTagged(raw, "E") && named.isEnum() ? constant(named, (String) parts[2]) : named;
        }
        if (value instanceof RuntimeException || Boxes.boxedType(type).isInstance(value)) {
            return value;
        }
        return new AnnotationTypeMismatchException(element.wrap(Method.class), value == null ? "null" : value.getClass().toString());
    }

    @SuppressWarnings({"unchecked", "rawtypes"})
    private static Object constant(Class type, String name) {
        try {
            return Enum.valueOf(type, name);
        } catch (IllegalArgumentException missing) {
            return new EnumConstantNotPresentException(type, name);
        }
    }

    public static <T extends Annotation> T find(Annotation[] annotations, Class<T> type) {
        type.getClass();
        for (Annotation annotation : annotations) {
            // Each is a proxy for its own type alone, and only an annotation type has this flag.
            if (type.isInstance(annotation) && type.isAnnotation()) {
                return type.cast(annotation);
            }
        }
        return null;
    }

    /** One of {@code java.lang.annotation}'s annotations on an annotation type, read without needing its class. */
    public static Object[] meta(Class<?> type, String name) {
        for (Object annotation : Metadata.read(type, null, -1, false)) {
            if (("Ljava/lang/annotation/" + name + ";").equals(((Object[]) annotation)[1])) {
                return (Object[]) annotation;
            }
        }
        return null;
    }

    /** Those of a type, whether they stand alone or in its container. */
    @SuppressWarnings("unchecked")
    public static <T extends Annotation> T[] repeated(Annotation[] annotations, Class<T> type) {
        Class<?> container = Metadata.type(type, Metadata.element(meta(type, "Repeatable"), "value"));
        T[] found = (T[]) Array.newInstance(type, 0);
        for (Annotation annotation : annotations) {
            if (annotation.annotationType() == type) {
                found = append(found, type.cast(annotation));
            } else if (annotation.annotationType() == container) {
                for (Object contained : (Object[]) ((AnnotationHandler) Proxy.getInvocationHandler(annotation)).get("value")) {
                    found = append(found, type.cast(contained));
                }
            }
        }
        return found;
    }
}
