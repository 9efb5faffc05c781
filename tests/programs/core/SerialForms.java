//! needs: jdk
//! skip: eager checked: compiling this much of the library takes long, and the deopt mode does it
//! skip: interp-gc jit-gc: starting so much of the JDK allocates too often
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.Arrays;

/** Core classes are serialized to the same bytes as the JDK's, and come back. */
public class SerialForms {
    static Object roundTrip(Object value) throws Exception {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(value);
        }
        System.out.print(bytes.size() + " " + Arrays.hashCode(bytes.toByteArray()) + " ");
        return new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    }

    static <T extends Throwable> T framed(T thrown) {
        thrown.setStackTrace(new StackTraceElement[] {new StackTraceElement("C", "m", "C.java", 3)});
        return thrown;
    }

    public static void main(String[] args) throws Exception {
        Object[] values = {true, (byte) 1, 'c', (short) 2, 3, 4L, 5f, 6.0, "s", new StringBuilder("b"), new StringBuffer("f"), Thread.State.NEW};
        for (Object value : values) {
            System.out.println(roundTrip(value));
        }
        System.out.println(roundTrip(String.CASE_INSENSITIVE_ORDER) == String.CASE_INSENSITIVE_ORDER);
        Exception thrown = framed(new IllegalStateException("outer", framed(new ClassNotFoundException("inner"))));
        thrown.addSuppressed(framed(new Error()));
        ((Throwable) roundTrip(thrown)).printStackTrace(System.out);
    }
}
