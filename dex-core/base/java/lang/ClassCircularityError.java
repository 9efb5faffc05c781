package java.lang;

/** A class is its own ancestor. */
public class ClassCircularityError extends LinkageError {
    private static final long serialVersionUID = 1054362542914539689L;

    public ClassCircularityError() {}

    public ClassCircularityError(String message) {
        super(message);
    }
}
