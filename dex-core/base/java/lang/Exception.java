package java.lang;

/** A failure that programs may catch. */
public class Exception extends Throwable {
    private static final long serialVersionUID = -3387516993124229948L;

    public Exception() {}

    public Exception(String message) {
        super(message);
    }

    public Exception(Throwable cause) {
        super(cause);
    }

    public Exception(String message, Throwable cause) {
        super(message, cause);
    }

    protected Exception(String message, Throwable cause, boolean suppresses, boolean hasStackTrace) {
        super(message, cause, suppresses, hasStackTrace);
    }
}
