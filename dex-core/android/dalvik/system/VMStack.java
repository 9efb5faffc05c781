package dalvik.system;

/** Android's hidden view of threads' stacks. */
public final class VMStack {
    /** The frames that {@link Thread#getStackTrace} adds above its caller when a thread looks at itself. */
    private static final int OWN_FRAMES = 2;

    private VMStack() {}

    /** The loader of the class that called the caller; null for the boot loader, or if there is no such class. */
    public static native ClassLoader getCallingClassLoader();

    /** The class that called the caller's caller; null if there is none. */
    public static native Class<?> getStackClass2();

    public static StackTraceElement[] getThreadStackTrace(Thread thread) {
        StackTraceElement[] all = thread.getStackTrace();
        int skipped = thread == Thread.currentThread() ? Math.min(OWN_FRAMES, all.length) : 0;
        StackTraceElement[] frames = new StackTraceElement[all.length - skipped];
        System.arraycopy(all, skipped, frames, 0, frames.length);
        return frames;
    }

    public static AnnotatedStackTraceElement[] getAnnotatedThreadStackTrace(Thread thread) {
        StackTraceElement[] frames = getThreadStackTrace(thread);
        int skipped = thread == Thread.currentThread() ? Math.min(1, frames.length) : 0;
        AnnotatedStackTraceElement[] annotated = new AnnotatedStackTraceElement[frames.length - skipped];
        for (int i = 0; i < annotated.length; i++) {
            annotated[i] = new AnnotatedStackTraceElement(frames[skipped + i]);
        }
        return annotated;
    }
}
