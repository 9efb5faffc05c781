package android.os;

/** A {@link CancellationSignal} has stopped some work. */
public class OperationCanceledException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public OperationCanceledException() {}

    public OperationCanceledException(String message) {
        super(message);
    }
}
