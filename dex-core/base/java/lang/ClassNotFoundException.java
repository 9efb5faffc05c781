package java.lang;

import java.io.IOException;
import java.io.ObjectOutputStream;

/** No class of the given name was found. */
public class ClassNotFoundException extends ReflectiveOperationException {
    private static final long serialVersionUID = 9176873029745254542L;

    /** The cause again, as the serial form has it. */
    private Throwable ex;

    public ClassNotFoundException() {
        super(null, null);
    }

    public ClassNotFoundException(String message) {
        super(message, null);
    }

    public ClassNotFoundException(String message, Throwable cause) {
        super(message, cause);
        ex = cause;
    }

    public Throwable getException() {
        return super.getCause();
    }

    /** The JDK's serial form records that the class has this method. */
    private void writeObject(ObjectOutputStream out) throws IOException {
        out.defaultWriteObject();
    }
}
