package java.lang;

/** Code used a class or member that is hidden from it. */
public class IllegalAccessError extends IncompatibleClassChangeError {
    private static final long serialVersionUID = -8988904074992417891L;

    public IllegalAccessError() {}

    public IllegalAccessError(String message) {
        super(message);
    }
}
