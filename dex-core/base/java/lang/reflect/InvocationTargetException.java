package java.lang.reflect;

/** Wraps what a method called by reflection has thrown. */
public class InvocationTargetException extends ReflectiveOperationException {
    private static final long serialVersionUID = 4085088731926701167L;

    private final Throwable target;

    protected InvocationTargetException() {
        this(null, null);
    }

    public InvocationTargetException(Throwable thrown) {
        this(thrown, null);
    }

    public InvocationTargetException(Throwable thrown, String message) {
        super(message, null);
        target = thrown;
    }

    public Throwable getTargetException() {
        return target;
    }

    @Override
    public Throwable getCause() {
        return target;
    }
}
