package java.lang.reflect;

/** Wraps a checked exception that a proxy's method does not declare. */
public class UndeclaredThrowableException extends RuntimeException {
    private static final long serialVersionUID = 330127114055056639L;

    private final Throwable undeclaredThrowable;

    protected UndeclaredThrowableException() {
        this(null, null);
    }

    public UndeclaredThrowableException(Throwable thrown) {
        this(thrown, null);
    }

    public UndeclaredThrowableException(Throwable thrown, String message) {
        super(message, null);
        undeclaredThrowable = thrown;
    }

    public Throwable getUndeclaredThrowable() {
        return undeclaredThrowable;
    }

    @Override
    public Throwable getCause() {
        return undeclaredThrowable;
    }
}
