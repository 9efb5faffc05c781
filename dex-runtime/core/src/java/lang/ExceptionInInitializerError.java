package java.lang;

/** A static initialiser threw. */
public class ExceptionInInitializerError extends LinkageError {
    private static final long serialVersionUID = 1521711792217232256L;

    /** The cause again, as the serial form has it. */
    private Throwable exception;

    public ExceptionInInitializerError() {
        super(null, null);
    }

    public ExceptionInInitializerError(String message) {
        super(message, null);
    }

    public ExceptionInInitializerError(Throwable cause) {
        super(null, cause);
        exception = cause;
    }

    public Throwable getException() {
        return super.getCause();
    }
}
