import java.io.OutputStream;
import java.io.PrintStream;

/** Causes, suppression and the layout of printed stack traces. */
public class Throwables {
    static final class Quiet extends RuntimeException {
        Quiet() {
            super("quiet", null, false, false);
        }
    }

    static void fail(int depth) {
        if (depth == 0) {
            throw new IllegalStateException("inner");
        }
        fail(depth - 1);
    }

    static void useResource() throws Exception {
        try (AutoCloseable resource = new AutoCloseable() {
            @Override
            public void close() {
                fail(0);
            }
        }) {
            fail(1);
        } catch (IllegalStateException e) {
            throw new Exception("outer", e);
        }
    }

    public static void main(String[] args) {
        try {
            useResource();
        } catch (Exception e) {
            e.printStackTrace(System.out);
        }
        Exception first = new Exception("first");
        first.initCause(new Error(first));
        first.printStackTrace(System.out);
        try {
            first.initCause(null);
        } catch (IllegalStateException e) {
            System.out.println(e.getMessage());
        }
        Quiet quiet = new Quiet();
        quiet.addSuppressed(first);
        quiet.setStackTrace(first.getStackTrace());
        System.out.println(quiet.getSuppressed().length + " " + quiet.fillInStackTrace().getStackTrace().length);
        first.setStackTrace(new StackTraceElement[] {new StackTraceElement("C", "m", null, -2)});
        System.out.println(first.getStackTrace()[0] + " " + new AssertionError(quiet).getCause());

        PrintStream broken = new PrintStream(new OutputStream() {
            @Override
            public void write(int b) throws java.io.IOException {
                throw new java.io.IOException("full");
            }
        });
        System.out.println(broken.checkError());
        broken.print(1);
        System.out.println(broken.checkError());
    }
}
