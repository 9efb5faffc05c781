package dalvik.system;

/** Android's hidden view of the VM at work. There is no debugger, and methods cannot be traced. */
public final class VMDebug {
    private VMDebug() {}

    public static boolean isDebuggingEnabled() {
        return false;
    }

    public static boolean isDebuggerConnected() {
        return false;
    }

    /** Always -1, which says that no debugger is connected. */
    public static long lastDebuggerActivity() {
        return -1;
    }

    /** The processor time that the calling thread has used. */
    public static native long threadCpuTimeNanos();

    public static native int getLoadedClassCount();

    /** The number of collections, or the milliseconds that they took; null for the name of any other figure. */
    public static String getRuntimeStat(String name) {
        return switch (name) {
            case "art.gc.gc-count" -> Long.toString(collections());
            case "art.gc.gc-time" -> Long.toString(collectionMillis());
            default -> null;
        };
    }

    private static native long collections();

    private static native long collectionMillis();

    public static void startMethodTracing(String file, int bufferSize, int flags, boolean samples, int intervalMicros) {
        throw new UnsupportedOperationException("VMDebug.startMethodTracing is not supported");
    }

    /** Always 0, which says that no trace is running. */
    public static int getMethodTracingMode() {
        return 0;
    }

    /** Does nothing, as on Android when no trace is running. */
    public static void stopMethodTracing() {}
}
