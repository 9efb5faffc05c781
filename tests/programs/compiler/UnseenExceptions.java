//! compiled: ->ignoresFaults( ->nullOrShort( ->readsLater( ->throwsNew( ->ownConstructors( ->passesFinally(
/** An exception that nothing looks at need not be built; any other must be. */
public class UnseenExceptions {
    static final int[] THREE = {10, 20, 30};
    static int effects;
    static Throwable kept;

    static class Plain extends RuntimeException {
        Plain() {
            super("plain");
        }
    }

    static class Counted extends RuntimeException {
        Counted() {
            effects += 1;
        }
    }

    static class Traced extends RuntimeException {
        @Override
        public Throwable fillInStackTrace() {
            effects += 100;
            return this;
        }
    }

    static class Talkative extends RuntimeException {
        @Override
        public String toString() {
            effects += 10_000;
            return "";
        }
    }

    static final Talkative CAUSE = new Talkative();

    static int element(int[] array, int index) {
        return array[index];
    }

    static int ignoresFaults(int kind, Object object, Object[] strings) {
        int progress = 0;
        try {
            progress += element(THREE, kind);
            progress += 60 / kind;
            progress += ((String) object).length();
            strings[0] = kind == 2 ? THREE : object;
            return progress;
        } catch (ArithmeticException e) {
            return 1000 + progress;
        } catch (ClassCastException | ArrayStoreException e) {
            return 2000 + progress;
        } catch (RuntimeException e) {
            return 3000 + progress;
        }
    }

    static int nullOrShort(int[] array) {
        try {
            return element(array, 2);
        } catch (IndexOutOfBoundsException e) {
            return -1;
        } catch (NullPointerException e) {
            kept = e;
            return -2;
        }
    }

    static int readsLater(int index) {
        Throwable caught = null;
        try {
            index = THREE[index];
        } catch (ArrayIndexOutOfBoundsException e) {
            caught = e;
        }
        return caught == null ? index : caught.getStackTrace()[0].getMethodName().length();
    }

    static int require(int value) {
        if (value == 1) {
            throw new Plain();
        }
        if (value == 2) {
            throw new IllegalStateException("two");
        }
        return value;
    }

    static int throwsNew(int value) {
        try {
            return require(value);
        } catch (Plain e) {
            return -1;
        } catch (IllegalStateException e) {
            return e.getMessage().length() + 50;
        }
    }

    static void ownConstructors(int kind) {
        try {
            if (kind == 0) {
                throw new Counted();
            }
            if (kind == 1) {
                throw new Traced();
            }
            throw new RuntimeException(CAUSE);
        } catch (RuntimeException e) {
            effects += 1_000_000;
        }
    }

    static int passesFinally(int divisor) {
        try {
            try {
                return 12 / divisor;
            } finally {
                effects++;
            }
        } catch (ArithmeticException e) {
            return -1;
        }
    }

    public static void main(String[] args) {
        Object[] objects = {"four", 4, null};
        int[][] arrays = {THREE, new int[1], null};
        long[] sums = new long[5];
        for (int i = 0; i < 240; i++) {
            sums[0] += ignoresFaults(i % 4, objects[i % 3], new String[1]);
            sums[1] += nullOrShort(arrays[i % 3]);
            sums[2] += readsLater(i % 5);
            sums[3] += throwsNew(i % 4);
            ownConstructors(i % 3);
            sums[4] += passesFinally(i % 3);
        }
        for (long sum : sums) {
            System.out.println(sum);
        }
        System.out.println(effects + " " + kept.getClass().getName() + " " + kept.getCause());
    }
}
