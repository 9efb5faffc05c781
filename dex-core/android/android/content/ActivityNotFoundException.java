package android.content;

/** Nothing here throws it, but much code catches it. */
public class ActivityNotFoundException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public ActivityNotFoundException() {}

    public ActivityNotFoundException(String message) {
        super(message);
    }
}
