package dalvik.system;

import jdk.internal.reflect.Annotations;

import java.lang.ref.FinalizerWatchdog;
import java.lang.reflect.Array;

/** Android's hidden controls of the VM, as far as they mean anything here. */
public final class VMRuntime {
    private static final VMRuntime INSTANCE = new VMRuntime();

    /** The API level that stands for an application with no target. */
    public static final int SDK_VERSION_CUR_DEVELOPMENT = 10000;

    /** How much the memory outside the heap has grown since it last caused a collection. */
    private long nativeGrowth;

    private VMRuntime() {}

    public static VMRuntime getRuntime() {
        return INSTANCE;
    }

    public boolean is64Bit() {
        return true;
    }

    public native int getTargetSdkVersion();

    /** An old level changes which annotations reflection shows, and which classes {@code Class.forName} finds. */
    public void setTargetSdkVersion(int version) {
        setTargetSdkVersionNative(version);
        Annotations.noteTargetSdk();
    }

    private native void setTargetSdkVersionNative(int version);

    /** How long one finalizer may run before the program is ended. */
    public long getFinalizerTimeoutMs() {
        return FinalizerWatchdog.LIMIT > 0 ? FinalizerWatchdog.LIMIT : Integer.MAX_VALUE;
    }

    /** An ordinary array. No address of it can be had, so a program cannot see that it moves. */
    public Object newNonMovableArray(Class<?> componentType, int length) {
        return Array.newInstance(componentType, length);
    }

    /** An array of at least this length. */
    public Object newUnpaddedArray(Class<?> componentType, int minLength) {
        return Array.newInstance(componentType, minLength);
    }

    /** Counts memory outside the heap that objects own, and collects when it has grown by half the heap's limit. */
    public void registerNativeAllocation(long bytes) {
        if (grow(checked(bytes))) {
            Runtime.getRuntime().gc();
        }
    }

    public void registerNativeAllocation(int bytes) {
        registerNativeAllocation((long) bytes);
    }

    public void registerNativeFree(long bytes) {
        grow(-checked(bytes));
    }

    public void registerNativeFree(int bytes) {
        registerNativeFree((long) bytes);
    }

    private static long checked(long bytes) {
        if (bytes < 0) {
            throw new RuntimeException("allocation size negative " + bytes);
        }
        return bytes;
    }

    /** Returns whether it is time to collect. */
    private synchronized boolean grow(long bytes) {
        boolean isDue = bytes > Runtime.getRuntime().maxMemory() / 2 - nativeGrowth;
        nativeGrowth = isDue ? 0 : Math.max(0, nativeGrowth + bytes);
        return isDue;
    }

    /** The heap has no growth limit below its maximum, so there is nothing to clear. */
    public void clearGrowthLimit() {}

    /** A hint that start-up caches may go. The VM keeps none. */
    public void notifyStartupCompleted() {}
}
