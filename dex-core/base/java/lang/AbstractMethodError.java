package java.lang;

/** A call reached a method that has no body. */
public class AbstractMethodError extends IncompatibleClassChangeError {
    private static final long serialVersionUID = -1654391082989018462L;

    public AbstractMethodError() {}

    public AbstractMethodError(String message) {
        super(message);
    }
}
