package java.lang;

import java.io.IOException;
import java.io.ObjectOutputStream;

/** A static initialiser threw. */
public class ExceptionInInitializerError extends LinkageError {
    private static final long serialVersionUID = 1521711792217232256L;

    /** The cause again, as the serial form has it. */
    private Throwable exception;

    public ExceptionInInitializerError() {
        super(null, null);
    }

    public ExceptionInInitializerError(String message) {
        super(message, null);
    }

    public ExceptionInInitializerError(Throwable cause) {
        super(null, cause);
        exception = cause;
    }

    public Throwable getException() {
        return super.getCause();
    }

    /** The JDK's serial form records that the class has this method. */
    private void writeObject(ObjectOutputStream out) throws IOException {
        out.defaultWriteObject();
    }
}
