package java.lang;

/** A failure that programs are not expected to catch. */
public class Error extends Throwable {
    private static final long serialVersionUID = 4980196508277280342L;

    public Error() {}

    public Error(String message) {
        super(message);
    }

    public Error(Throwable cause) {
        super(cause);
    }

    public Error(String message, Throwable cause) {
        super(message, cause);
    }

    protected Error(String message, Throwable cause, boolean suppresses, boolean hasStackTrace) {
        super(message, cause, suppresses, hasStackTrace);
    }
}
