package java.lang;

/** A method that code depends on is missing. */
public class NoSuchMethodError extends IncompatibleClassChangeError {
    private static final long serialVersionUID = -3765521442372831335L;

    public NoSuchMethodError() {}

    public NoSuchMethodError(String message) {
        super(message);
    }
}
