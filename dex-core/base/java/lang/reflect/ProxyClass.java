package java.lang.reflect;

import jdk.internal.reflect.Members;
import jdk.internal.reflect.Slot;

/** A class made for a list of interfaces. */
final class ProxyClass {
    private static volatile ProxyClass newest;
    private static int count;

    final Class<?> type;
    /** One for each name and descriptor, from the first interface that has it. */
    final Method[] methods;
    private final ClassLoader loader;
    private final Class<?>[] interfaces;
    private final ProxyClass older;

    private ProxyClass(ClassLoader loader, Class<?>[] interfaces) {
        this.loader = loader;
        this.interfaces = interfaces;
        String hidden = check();
        Slot[] slots = new Slot[0];
        for (Slot slot : Members.declared(Object.class, Slot.METHOD)) {
            boolean isForwarded = (slot.modifiers & (Modifier.PUBLIC | Modifier.FINAL)) == Modifier.PUBLIC;
            slots = isForwarded ? with(slots, slot) : slots;
        }
        for (Class<?> declaring : interfaces) {
            for (Slot slot : Members.publicMethods(declaring)) {
                slots = slot.hasReceiver() ? with(slots, slot) : slots;
            }
        }
        methods = new Method[slots.length];
        String[] names = new String[2 * slots.length];
        for (int i = 0; i < slots.length; i++) {
            methods[i] = new Method(slots[i]);
            names[2 * i] = slots[i].name;
            names[2 * i + 1] = slots[i].descriptor;
        }
        synchronized (ProxyClass.class) {
            String name = (hidden == null || hidden.isEmpty() ? "" : hidden + ".") + "$Proxy" + count++;
            type = define(loader, name, hidden == null, interfaces, names, this);
            older = newest;
            newest = this;
        }
    }

    static ProxyClass of(ClassLoader loader, Class<?>[] interfaces) {
        for (ProxyClass known = newest; known != null; known = known.older) {
            if (known.loader == loader && Members.areSame(known.interfaces, interfaces)) {
                return known;
            }
        }
        return new ProxyClass(loader, interfaces);
    }

    static boolean isProxy(Class<?> type) {
        ProxyClass known = newest;
        while (known != null && known.type != type) {
            known = known.older;
        }
        return known != null;
    }

    /** Checks the interfaces, and returns the package of those that are not public, if there are any. */
    private String check() {
        String hidden = null;
        for (int i = 0; i < interfaces.length; i++) {
            Class<?> declaring = interfaces[i];
            if (!isVisible(declaring)) {
                throw new IllegalArgumentException(declaring + " is not visible from class loader");
            }
            if (!declaring.isInterface()) {
                throw new IllegalArgumentException(declaring.getName() + " is not an interface");
            }
            for (int j = 0; j < i; j++) {
                if (interfaces[j] == declaring) {
                    throw new IllegalArgumentException("repeated interface: " + declaring.getName());
                }
            }
            if (!Slot.isPublic(declaring)) {
                if (hidden != null && !hidden.equals(declaring.getPackageName()) || declaring.getClassLoader() != loader) {
                    throw new IllegalArgumentException("non-public interfaces from different packages");
                }
                hidden = declaring.getPackageName();
            }
            if (loader == null && Slot.isInternal(declaring) && Slot.caller().getClassLoader() != null) {
                throw new IllegalArgumentException(declaring + " is internal to the class library");
            }
        }
        return hidden;
    }

    private boolean isVisible(Class<?> declaring) {
        try {
            return Class.forName(declaring.getName(), false, loader) == declaring;
        } catch (ClassNotFoundException missing) {
            return false;
        }
    }

    private static Slot[] with(Slot[] slots, Slot added) {
        for (Slot slot : slots) {
            if (slot.name.equals(added.name) && Members.areSame(slot.parameters(), added.parameters())) {
                if (slot.type() == added.type()) {
                    return slots;
                }
                if (!slot.type().isAssignableFrom(added.type()) && !added.type().isAssignableFrom(slot.type())
                        && (slot.type().isPrimitive() || added.type().isPrimitive() || !slot.type().isInterface() && !added.type().isInterface())) {
                    throw new IllegalArgumentException("methods with same signature " + added.name + " but incompatible return types");
                }
            }
        }
        return Members.append(slots, added);
    }

    /** Whether every interface that has this method lets it throw that. */
    boolean mayThrow(Method method, Throwable thrown) {
        boolean isAllowed = method.getDeclaringClass() != Object.class;
        for (Class<?> declaring : interfaces) {
            for (Slot slot : Members.publicMethods(declaring)) {
                if (slot.name.equals(method.getName()) && slot.descriptor.equals(method.slot.descriptor)) {
                    boolean isDeclared = false;
                    for (Class<?> declared : new Method(slot).getExceptionTypes()) {
                        isDeclared |= declared.isInstance(thrown);
                    }
                    isAllowed &= isDeclared;
                }
            }
        }
        return isAllowed;
    }

    Object newInstance(InvocationHandler handler) {
        // This is all that its constructor does.
        Proxy proxy = (Proxy) Slot.allocate(type);
        proxy.h = handler;
        return proxy;
    }

    /** {@code methods} has each one's name and then its descriptor. */
    private static native Class<?> define(
            ClassLoader loader, String name, boolean isPublic, Class<?>[] interfaces, String[] methods, ProxyClass description);
}
