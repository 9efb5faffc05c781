//! compiled: ->outer(
/** Stack traces name every frame and its line, inlined or not. */
public class Traces {
    static class Failure extends RuntimeException {
        Failure() {
            super("failure");
        }
    }

    static class Node {
        final int value;

        Node(int[] values, int kind) {
            value = inner(values, kind);
        }
    }

    static class Lazy {
        static final Throwable WHERE = new Throwable();
    }

    static int inner(int[] values, int kind) {
        if (kind == 1) {
            throw new Failure();
        }
        int first = values[kind];
        return first
            / values[1];
    }

    static int middle(int[] values, int kind) {
        return new Node(values, kind).value + 1;
    }

    static int outer(int[] values, int kind) {
        if (kind < 0) {
            return middle(values, 0);
        }
        return middle(values, kind) * 2;
    }

    static void print(Throwable thrown) {
        System.out.println(thrown.getClass().getName());
        for (StackTraceElement frame : thrown.getStackTrace()) {
            System.out.println("  " + frame.getClassName() + "." + frame.getMethodName() + " " + frame.getFileName() + ":"
                + frame.getLineNumber());
        }
    }

    static void attempt(int[] values, int kind) {
        try {
            outer(values, kind);
        } catch (RuntimeException e) {
            print(e);
        }
    }

    public static void main(String[] args) {
        int[] good = {6, 3};
        for (int round = 0; round < 2; round++) {
            attempt(good, 1);
            attempt(good, 2);
            attempt(null, -1);
            attempt(new int[2], 0);
            for (int i = 0; i < 150; i++) {
                outer(good, i % 2 - 1);
            }
        }
        print(Lazy.WHERE);
    }
}
