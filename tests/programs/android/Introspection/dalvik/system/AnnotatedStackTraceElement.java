package dalvik.system;

public final class AnnotatedStackTraceElement {
    public native StackTraceElement getStackTraceElement();

    public native Object[] getHeldLocks();
}
