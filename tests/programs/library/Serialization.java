//! needs: jdk
//! skip: eager checked: compiling this much of the library takes long, and the deopt mode does it
import java.io.*;
import java.math.BigInteger;
import java.time.LocalDate;
import java.util.*;

public class Serialization {
    static class Base {
        int made = 7;
    }

    static class Node extends Base implements Serializable {
        private static final long serialVersionUID = 1;
        final String name;
        transient int skipped = 5;
        double[] weights = {0.5};
        Node next = this;

        Node(String name) {
            this.name = name;
            made = 8;
        }

        private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
            in.defaultReadObject();
            skipped = -1;
        }
    }

    /** Its version is computed from its members. */
    @SuppressWarnings("serial")
    static class Unversioned implements Serializable {
        long value = 3;
    }

    static byte[] write(Object value) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(value);
        }
        return bytes.toByteArray();
    }

    @SuppressWarnings("unchecked")
    static <T> T copy(T value) throws Exception {
        return (T) new ObjectInputStream(new ByteArrayInputStream(write(value))).readObject();
    }

    public static void main(String[] args) throws Exception {
        Node node = copy(new Node("n"));
        System.out.println(node.name + node.made + node.skipped + node.weights[0] + (node.next == node) + copy(new Unversioned()).value);
        List<Object> values = new ArrayList<>(List.of(1, 2L, 'c', 1.5f, 2.5, true, (byte) 1, (short) 2, "text", Thread.State.NEW, String.class));
        values.addAll(List.of(new HashMap<>(Map.of("k", List.of(1))), BigInteger.TEN.pow(30), LocalDate.of(2020, 1, 2)));
        values.addAll(List.of(new StringBuilder("built"), new StringBuffer("buffered"), EnumSet.of(Thread.State.NEW), int.class));
        System.out.println(copy(values));
        // The bytes are the same as HotSpot's, so either can read what the other wrote.
        System.out.println(Arrays.hashCode(write(values.subList(0, 14).toArray())) + " " + Arrays.hashCode(write(node)));
        System.out.println(ObjectStreamClass.lookup(Unversioned.class).getSerialVersionUID());
        Exception failure = copy(new IOException("outer", new ArithmeticException("inner")));
        System.out.println(failure + " " + failure.getCause() + " " + failure.getStackTrace()[0].getMethodName());
        try {
            write(new Base());
        } catch (NotSerializableException expected) {
            System.out.println(expected);
        }
    }
}
