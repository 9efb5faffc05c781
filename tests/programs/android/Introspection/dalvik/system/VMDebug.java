package dalvik.system;

public final class VMDebug {
    public static native boolean isDebuggerConnected();

    public static native long threadCpuTimeNanos();

    public static native int getLoadedClassCount();

    public static native String getRuntimeStat(String name);

    public static native void startMethodTracing(String file, int bufferSize, int flags, boolean samples, int interval);

    public static native int getMethodTracingMode();

    public static native void stopMethodTracing();
}
