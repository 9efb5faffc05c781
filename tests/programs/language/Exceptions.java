//! compiled: ->nested( ->registers( ->unwind(
/** Handlers, finally blocks, and the state of registers when an exception arrives. */
public class Exceptions {
    static class Custom extends RuntimeException {
        final int code;

        Custom(int code) {
            super(null, null, false, false);
            this.code = code;
        }
    }

    static final Custom SHARED = new Custom(3);
    static final Error ERROR = new AssertionError();
    static int trail;

    static void raise(int kind) {
        switch (kind) {
            case 1 -> throw SHARED;
            case 2 -> throw ERROR;
            case 3 -> throw new IllegalStateException();
            default -> { }
        }
    }

    @SuppressWarnings("finally")
    static int nested(int first, int second) {
        try {
            try {
                raise(first);
                return 1;
            } catch (Custom e) {
                raise(second);
                return e.code;
            } finally {
                trail = trail * 3 + 1;
                if (first == 2 && second == 2) {
                    return 9;
                }
            }
        } catch (IllegalStateException | AssertionError e) {
            return e == ERROR ? 5 : 6;
        } catch (RuntimeException e) {
            return 7;
        }
    }

    static double registers(int[] array, int index, int divisor) {
        int a = 1;
        long b = 2;
        double c = 3;
        try {
            a = array[index];
            b = 100L / divisor;
            c = array[index + 1];
            a = -1;
        } catch (ArithmeticException e) {
            c += 0.5;
        } catch (RuntimeException e) {
            c += 0.25;
        }
        return a * 1000 + b * 10 + c;
    }

    static int unwind(int depth) {
        try {
            if (depth == 0) {
                throw SHARED;
            }
            return unwind(depth - 1) + 1;
        } catch (Custom e) {
            if (depth < 6) {
                throw e;
            }
            return 1000;
        } finally {
            trail += depth;
        }
    }

    static class Resource implements AutoCloseable {
        @Override
        public void close() {
            throw new IllegalStateException("closing");
        }
    }

    public static void main(String[] args) {
        int[] array = {4, 5};
        double sum = 0;
        for (int i = 0; i < 100; i++) {
            sum += nested(0, 0) + registers(array, 0, 7) + unwind(8);
        }
        System.out.println(sum);
        for (int i = 0; i < 16; i++) {
            System.out.print(nested(i / 4, i % 4));
        }
        System.out.println(" " + trail);
        System.out.println(registers(null, 0, 1) + " " + registers(array, 0, 0) + " " + registers(array, 1, 1));
        try (Resource resource = new Resource()) {
            throw new Error("body");
        } catch (Error e) {
            System.out.println(e + " " + e.getSuppressed()[0]);
        }
        try {
            throw null;
        } catch (NullPointerException e) {
            System.out.println("null thrown");
        }
    }
}
