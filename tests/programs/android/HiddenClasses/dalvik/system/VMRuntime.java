package dalvik.system;

public final class VMRuntime {
    public static native VMRuntime getRuntime();

    public native Object newUnpaddedArray(Class<?> componentType, int minLength);

    public native void registerNativeAllocation(long bytes);
}
