package android.system;

import java.io.IOException;
import java.net.SocketException;

/** A system call has failed. */
public final class ErrnoException extends Exception {
    private static final long serialVersionUID = 1;

    public final int errno;
    private final String functionName;

    public ErrnoException(String functionName, int errno) {
        this.functionName = functionName;
        this.errno = errno;
    }

    public ErrnoException(String functionName, int errno, Throwable cause) {
        this(functionName, errno);
        initCause(cause);
    }

    @Override
    public String getMessage() {
        String name = OsConstants.errnoName(errno);
        return functionName + " failed: " + (name != null ? name : "errno " + errno) + " (" + Os.strerror(errno) + ')';
    }

    public IOException rethrowAsIOException() throws IOException {
        throw new IOException(getMessage(), this);
    }

    public SocketException rethrowAsSocketException() throws SocketException {
        SocketException thrown = new SocketException(getMessage());
        thrown.initCause(this);
        throw thrown;
    }
}
