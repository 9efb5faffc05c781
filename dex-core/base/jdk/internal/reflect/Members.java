package jdk.internal.reflect;

import java.lang.reflect.Array;
import java.lang.reflect.Modifier;

/** Finding the members of a class, its own and those that it inherits. The arrays given out are not to be changed. */
public final class Members {
    private Members() {}

    /** The fields, methods or constructors that a class declares. */
    public static Slot[] declared(Class<?> type, int kind) {
        Slot[][] known = table(type);
        if (known[kind] == null) {
            known[kind] = list(type, kind);
        }
        return known[kind];
    }

    /** The same, failing if a type that one of them names is missing. The library may name classes of an absent JDK. */
    public static Slot[] resolved(Class<?> type, int kind) {
        Slot[] slots = declared(type, kind);
        for (int i = 0; i < slots.length && type.getClassLoader() != null; i++) {
            slots[i].type();
            if (kind != Slot.FIELD) {
                slots[i].parameters();
            }
        }
        return slots;
    }

    /** A class's lists by kind, and then its public methods, each null until it is wanted. */
    private static Slot[][] table(Class<?> type) {
        Slot[][] known = knownTable(type);
        return known != null ? known : newTable(type);
    }

    private static native Slot[][] knownTable(Class<?> type);

    private static native Slot[][] newTable(Class<?> type);

    private static native Slot[] list(Class<?> type, int kind);

    public static Slot[] append(Slot[] slots, Slot added) {
        Slot[] longer = new Slot[slots.length + 1];
        System.arraycopy(slots, 0, longer, 0, slots.length);
        longer[slots.length] = added;
        return longer;
    }

    public static boolean areSame(Class<?>[] left, Class<?>[] right) {
        for (int i = 0; left.length == right.length; i++) {
            if (i == left.length || left[i] != right[i]) {
                return i == left.length;
            }
        }
        return false;
    }

    public static Slot[] onlyPublic(Slot[] slots) {
        Slot[] kept = new Slot[0];
        for (Slot slot : slots) {
            kept = Modifier.isPublic(slot.modifiers) ? append(kept, slot) : kept;
        }
        return kept;
    }

    @SuppressWarnings("unchecked")
    public static <T> T[] wrap(Slot[] slots, Class<T> wrapper) {
        T[] wrapped = (T[]) Array.newInstance(wrapper, slots.length);
        for (int i = 0; i < slots.length; i++) {
            wrapped[i] = slots[i].wrap(wrapper);
        }
        return wrapped;
    }

    /** The public fields of a class, then of its interfaces, then of its superclass. */
    public static Slot[] publicFields(Class<?> type) {
        Slot[] found = onlyPublic(declared(type, Slot.FIELD));
        for (Class<?> parent : parents(type, false)) {
            for (Slot slot : publicFields(parent)) {
                boolean isNew = true;
                for (Slot other : found) {
                    isNew &= !other.isSame(slot);
                }
                found = isNew ? append(found, slot) : found;
            }
        }
        return found;
    }

    /** The direct supertypes, with the superclass first or last. */
    public static Class<?>[] parents(Class<?> type, boolean superclassFirst) {
        Class<?>[] interfaces = type.getInterfaces();
        if (type.getSuperclass() == null) {
            return interfaces;
        }
        Class<?>[] all = new Class<?>[interfaces.length + 1];
        System.arraycopy(interfaces, 0, all, superclassFirst ? 1 : 0, interfaces.length);
        all[superclassFirst ? 0 : interfaces.length] = type.getSuperclass();
        return all;
    }

    /** The public methods, leaving out each that another with its name and descriptor overrides. */
    public static Slot[] publicMethods(Class<?> type) {
        Slot[][] known = table(type);
        if (known[3] == null) {
            Slot[] found = onlyPublic(declared(type, Slot.METHOD));
            for (Class<?> parent : parents(type, true)) {
                for (Slot slot : publicMethods(parent)) {
                    found = slot.hasReceiver() || !slot.owner.isInterface() ? merge(found, slot) : found;
                }
            }
            known[3] = found;
        }
        return known[3];
    }

    private static Slot[] merge(Slot[] found, Slot added) {
        for (int i = 0; i < found.length; i++) {
            Slot other = found[i];
            if (other.name.equals(added.name) && other.descriptor.equals(added.descriptor)) {
                if (!other.owner.isInterface() || added.owner.isAssignableFrom(other.owner)) {
                    return found;
                }
                if (other.owner.isAssignableFrom(added.owner)) {
                    found[i] = added;
                    return found;
                }
            }
        }
        return append(found, added);
    }

    public static Slot declaredField(Class<?> type, String name) throws NoSuchFieldException {
        Slot found = named(declared(type, Slot.FIELD), name);
        if (found == null) {
            throw new NoSuchFieldException("No field " + name + " in class " + type.descriptorString());
        }
        return found;
    }

    public static Slot field(Slot[] slots, String name) throws NoSuchFieldException {
        Slot found = named(slots, name);
        if (found == null) {
            throw new NoSuchFieldException(name);
        }
        return found;
    }

    /** The only method of this name in a class of the core. */
    public static Slot onlyMethod(Class<?> type, String name) {
        return named(declared(type, Slot.METHOD), name);
    }

    private static Slot named(Slot[] slots, String name) {
        String wanted = name.toString();
        for (Slot slot : slots) {
            if (slot.name.equals(wanted)) {
                return slot;
            }
        }
        return null;
    }

    /** Of those with this name and these parameters, the one with the most specific result. */
    public static Slot method(Class<?> type, Slot[] slots, String name, Class<?>[] parameters) throws NoSuchMethodException {
        Class<?>[] wanted = parameters == null ? new Class<?>[0] : parameters;
        int hash = name.hashCode();
        Slot best = null;
        for (Slot slot : slots) {
            boolean matches = slot.name.hashCode() == hash && name.equals(slot.name) && slot.takes(wanted);
            if (matches && (best == null || best.type() != slot.type() && best.type().isAssignableFrom(slot.type()))) {
                best = slot;
            }
        }
        if (best != null) {
            return best;
        }
        StringBuilder shown = new StringBuilder();
        for (Class<?> parameter : wanted) {
            shown.append(shown.length() == 0 ? "" : ", ").append(parameter);
        }
        throw new NoSuchMethodException(type.getName() + "." + name + " [" + shown + "]");
    }
}
