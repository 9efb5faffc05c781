package java.lang;

/** An object was not of the type it was cast to. */
public class ClassCastException extends RuntimeException {
    private static final long serialVersionUID = -9223365651070458532L;

    public ClassCastException() {}

    public ClassCastException(String message) {
        super(message);
    }
}
