package jdk.internal.reflect;

import java.io.Serializable;
import java.lang.annotation.Annotation;
import java.lang.annotation.IncompleteAnnotationException;
import java.lang.reflect.Array;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;

/** The elements of one annotation. It prints as Android's do. */
final class AnnotationHandler implements InvocationHandler, Serializable {
    private static final long serialVersionUID = 1L;

    private final Class<? extends Annotation> type;
    private final String[] names;
    /** Null where there is none; an exception where it cannot be used. */
    @SuppressWarnings("serial")
    private final Object[] values;

    AnnotationHandler(Class<? extends Annotation> type, String[] names, Object[] values) {
        this.type = type;
        this.names = names;
        this.values = values;
    }

    @Override
    public Object invoke(Object proxy, Method method, Object[] args) {
        if (args != null) {
            return proxy == args[0] || isEqualTo(args[0]);
        }
        return switch (method.getName()) {
            case "annotationType" -> type;
            case "hashCode" -> hash();
            case "toString" -> text();
            default -> get(method.getName());
        };
    }

    Object get(String name) {
        for (int i = 0; i < names.length; i++) {
            Object value = names[i].equals(name) ? values[i] : null;
            if (value instanceof RuntimeException problem) {
                throw problem;
            }
            if (value != null && value.getClass().isArray()) {
                Object copy = Array.newInstance(value.getClass().getComponentType(), Array.getLength(value));
                System.arraycopy(value, 0, copy, 0, Array.getLength(value));
                return copy;
            }
            if (value != null) {
                return value;
            }
        }
        throw new IncompleteAnnotationException(type, name);
    }

    /** The elements of an array, or just the value. */
    private static Object[] parts(Object value) {
        boolean isArray = value != null && value.getClass().isArray();
        Object[] parts = new Object[isArray ? Array.getLength(value) : 1];
        for (int i = 0; i < parts.length; i++) {
            parts[i] = isArray ? Array.get(value, i) : value;
        }
        return parts;
    }

    private boolean isEqualTo(Object other) {
        if (!type.isInstance(other)) {
            return false;
        }
        for (Slot element : Members.declared(type, Slot.METHOD)) {
            if (element.hasReceiver() && element.descriptor.startsWith("()")) {
                Object[] mine = parts(get(element.name));
                Object[] theirs = parts(element.call(other, new Object[0], true));
                for (int i = 0; i < Math.max(mine.length, theirs.length); i++) {
                    if (mine.length != theirs.length || !mine[i].equals(theirs[i])) {
                        return false;
                    }
                }
            }
        }
        return true;
    }

    private int hash() {
        int sum = 0;
        for (int i = 0; i < names.length; i++) {
            int hash = values[i] != null && values[i].getClass().isArray() ? 1 : 0;
            for (Object part : parts(values[i])) {
                hash = 31 * hash + (part == null ? 0 : part.hashCode());
            }
            sum += 127 * names[i].hashCode() ^ hash;
        }
        return sum;
    }

    private String text() {
        StringBuilder text = new StringBuilder("@").append(type.getName()).append('(');
        for (int i = 0; i < names.length; i++) {
            boolean isArray = values[i] != null && values[i].getClass().isArray();
            text.append(i == 0 ? "" : ", ").append(names[i]).append(isArray ? "=[" : "=");
            Object[] parts = parts(values[i]);
            for (int j = 0; j < parts.length; j++) {
                text.append(j == 0 ? "" : ", ").append(parts[j]);
            }
            text.append(isArray ? "]" : "");
        }
        return text.append(')').toString();
    }
}
