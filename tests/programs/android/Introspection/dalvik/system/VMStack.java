package dalvik.system;

public final class VMStack {
    public static native ClassLoader getCallingClassLoader();

    public static native Class<?> getStackClass2();

    public static native StackTraceElement[] getThreadStackTrace(Thread thread);

    public static native AnnotatedStackTraceElement[] getAnnotatedThreadStackTrace(Thread thread);
}
