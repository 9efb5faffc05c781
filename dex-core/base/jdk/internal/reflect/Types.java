package jdk.internal.reflect;

/** From descriptors to classes. */
public final class Types {
    private Types() {}

    /** The class of a well-formed descriptor, as a loader sees it. Throws {@code NoClassDefFoundError}. */
    public static native Class<?> resolve(ClassLoader loader, String descriptor);

    /** The same for each parameter of a well-formed method descriptor. */
    public static native Class<?>[] parameters(ClassLoader loader, String descriptor);

    /** Runs the class's static initialiser, if that has not been done. */
    public static native void initialise(Class<?> type);

    public static native boolean isInitialised(Class<?> type);

    /** The access flags that the class is defined with, which for a nested class are not its modifiers. */
    public static native int flags(Class<?> type);

    /** The name that {@code Class.forName} takes for a descriptor. */
    public static String nameOf(String descriptor) {
        return (descriptor.startsWith("L") ? descriptor.substring(1, descriptor.length() - 1) : descriptor).replace('/', '.');
    }
}
