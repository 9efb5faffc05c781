package jdk.internal.android;

/**
 * Code has asked for a part of Android that is not here. This is an error, as a missing method is, so that a handler
 * of exceptions does not go on with a wrong value.
 */
public final class NotSuppliedError extends LinkageError {
    private static final long serialVersionUID = 1;

    public NotSuppliedError(String message) {
        super(message);
    }
}
