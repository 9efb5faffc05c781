package sun.reflect;

import java.lang.reflect.Constructor;
import jdk.internal.reflect.Slot;

/** Serialization's way of making objects, for the libraries that serialize or mock an application's classes. */
public final class ReflectionFactory {
    private static final ReflectionFactory INSTANCE = new ReflectionFactory();

    private ReflectionFactory() {}

    public static ReflectionFactory getReflectionFactory() {
        return INSTANCE;
    }

    public Constructor<?> newConstructorForSerialization(Class<?> type) {
        return jdk.internal.reflect.ReflectionFactory.getReflectionFactory().newConstructorForSerialization(checked(type));
    }

    public Constructor<?> newConstructorForSerialization(Class<?> type, Constructor<?> constructor) {
        if (!Slot.of(constructor).isOpen()) {
            throw new SecurityException(constructor + " is internal to the class library");
        }
        return jdk.internal.reflect.ReflectionFactory.getReflectionFactory()
                .newConstructorForSerialization(checked(type), constructor);
    }

    /** The VM counts on most of the library's objects having been constructed. */
    private static Class<?> checked(Class<?> type) {
        if (type.getClassLoader() == null
                && type != Object.class
                && !type.getPackageName().equals("java.util")
                && !Throwable.class.isAssignableFrom(type)) {
            throw new SecurityException(type.getName() + " must be constructed");
        }
        return type;
    }
}
