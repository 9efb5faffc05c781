package java.util.concurrent;

/** The core size may be raised before the maximum is. */
final class ThreadPoolExecutorPatch {
    private ThreadPoolExecutorPatch() {}

    public static void setCorePoolSize(ThreadPoolExecutor self, int size) {
        int maximum = get_maximumPoolSize(self);
        if (size <= maximum) {
            call_setCorePoolSize(self, size);
            return;
        }
        set_maximumPoolSize(self, size);
        try {
            call_setCorePoolSize(self, size);
        } finally {
            set_maximumPoolSize(self, maximum);
        }
    }

    private static native void call_setCorePoolSize(ThreadPoolExecutor self, int size);

    private static native int get_maximumPoolSize(ThreadPoolExecutor self);

    private static native void set_maximumPoolSize(ThreadPoolExecutor self, int size);
}
