package dalvik.system;

/** A frame that {@link VMStack} reports. Its locks cannot be told, because compiled frames keep no record of them. */
public final class AnnotatedStackTraceElement {
    private final StackTraceElement frame;

    AnnotatedStackTraceElement(StackTraceElement frame) {
        this.frame = frame;
    }

    public StackTraceElement getStackTraceElement() {
        return frame;
    }

    public Object[] getHeldLocks() {
        throw new UnsupportedOperationException("AnnotatedStackTraceElement.getHeldLocks is not supported");
    }

    public Object getBlockedOn() {
        throw new UnsupportedOperationException("AnnotatedStackTraceElement.getBlockedOn is not supported");
    }
}
