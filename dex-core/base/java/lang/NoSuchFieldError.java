package java.lang;

/** A field that code depends on is missing. */
public class NoSuchFieldError extends IncompatibleClassChangeError {
    private static final long serialVersionUID = -3456430195886129035L;

    public NoSuchFieldError() {}

    public NoSuchFieldError(String message) {
        super(message);
    }
}
