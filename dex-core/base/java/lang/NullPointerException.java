package java.lang;

/** Null stood where an object was needed. */
public class NullPointerException extends RuntimeException {
    private static final long serialVersionUID = 5162710183389028792L;

    public NullPointerException() {}

    public NullPointerException(String message) {
        super(message);
    }
}
