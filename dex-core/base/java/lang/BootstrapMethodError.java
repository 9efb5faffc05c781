package java.lang;

/** A dynamic call site could not be linked. */
public class BootstrapMethodError extends LinkageError {
    private static final long serialVersionUID = 292L;

    public BootstrapMethodError() {}

    public BootstrapMethodError(String message) {
        super(message);
    }

    public BootstrapMethodError(Throwable cause) {
        super(cause == null ? null : cause.toString(), cause);
    }

    public BootstrapMethodError(String message, Throwable cause) {
        super(message, cause);
    }
}
