package jdk.internal.reflect;

import java.io.Serializable;
import java.lang.reflect.Constructor;
import java.lang.reflect.Modifier;
import java.security.PrivilegedAction;

/** Makes the constructors that serialization uses: one of an ancestor, run on a new instance of the class. */
public final class ReflectionFactory {
    private static final ReflectionFactory INSTANCE = new ReflectionFactory();

    private ReflectionFactory() {}

    public static ReflectionFactory getReflectionFactory() {
        return INSTANCE;
    }

    /** Runs the plain constructor of the nearest ancestor that is not serializable; null if that is out of reach. */
    public Constructor<?> newConstructorForSerialization(Class<?> type) {
        Class<?> ancestor = type;
        while (ancestor != null && Serializable.class.isAssignableFrom(ancestor)) {
            ancestor = ancestor.getSuperclass();
        }
        if (ancestor == null) {
            return null;
        }
        for (Slot slot : Members.declared(ancestor, Slot.CONSTRUCTOR)) {
            boolean isInherited = (slot.modifiers & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0
                    || (!Modifier.isPrivate(slot.modifiers) && slot.sharesPackage(type));
            if (isInherited && slot.descriptor.equals("()V")) {
                return constructing(type, slot);
            }
        }
        return null;
    }

    public Constructor<?> newConstructorForSerialization(Class<?> type, Constructor<?> constructor) {
        return constructing(type, Slot.of(constructor));
    }

    private static Constructor<?> constructing(Class<?> type, Slot slot) {
        Constructor<?> constructor = slot.constructing(type).wrap(Constructor.class);
        constructor.setAccessible(true);
        return constructor;
    }

    /** How JDK 17 and 21 ask for the factory. */
    public static final class GetReflectionFactoryAction implements PrivilegedAction<ReflectionFactory> {
        public GetReflectionFactoryAction() {}

        @Override
        public ReflectionFactory run() {
            return getReflectionFactory();
        }
    }
}
