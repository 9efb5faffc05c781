package java.lang.invoke;

import java.lang.reflect.Array;
import java.util.List;

/** Cutting and joining arrays of types and of arguments. None of it needs a JDK. */
final class Lists {
    static final Class<?>[] NO_TYPES = {};
    static final Object[] NOTHING = {};

    private Lists() {}

    /** A copy with {@code removed} elements at {@code at} replaced by {@code added}. */
    @SuppressWarnings("unchecked")
    static <T> T[] splice(T[] all, int at, int removed, Object[] added) {
        if (at < 0 || removed < 0 || at > all.length - removed) {
            throw new IllegalArgumentException("bad position " + at + " among " + all.length);
        }
        int length = all.length - removed + added.length;
        T[] result = (T[]) (all.getClass() == Object[].class ? new Object[length] : Array.newInstance(all.getClass().getComponentType(), length));
        System.arraycopy(all, 0, result, 0, at);
        System.arraycopy(added, 0, result, at, added.length);
        System.arraycopy(all, at + removed, result, at + added.length, all.length - at - removed);
        return result;
    }

    static <T> T[] slice(T[] all, int from, int to) {
        return splice(splice(all, to, all.length - to, NOTHING), 0, from, NOTHING);
    }

    static <T> T[] join(T[] first, Object[] second) {
        return splice(first, first.length, 0, second);
    }

    /** A private copy of an array that the caller may have made with a narrower type. */
    static Object[] objects(Object[] given) {
        return join(NOTHING, given);
    }

    static Object[] one(Object value) {
        return new Object[] {value};
    }

    static Class<?>[] types(List<Class<?>> list) {
        return join(NO_TYPES, list.toArray());
    }

    static Class<?>[] repeat(Class<?> type, int count) {
        Class<?>[] types = new Class<?>[count];
        for (int i = 0; i < count; i++) {
            types[i] = type;
        }
        return types;
    }

    static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new IllegalArgumentException(otherwise);
        }
    }
}
