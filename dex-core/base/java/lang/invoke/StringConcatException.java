package java.lang.invoke;

/** Says that a concatenation cannot be linked. */
public class StringConcatException extends Exception {
    private static final long serialVersionUID = 301L;

    public StringConcatException(String message) {
        super(message);
    }

    public StringConcatException(String message, Throwable cause) {
        super(message, cause);
    }
}
