/** What array-length gives, and what it throws. */
public class Main {
    public static void main(String[] args) {
        System.out.println(Length.of(new byte[0]) + " " + Length.of(new byte[70000])); //> 0 70000
        System.out.println(Length.of(new long[5]) + " " + Length.of(new int[3][9])); //> 5 3
        System.out.println(Length.between(10000000000L, new int[2], 300000000000L)); //> 310000000002
        attempt(() -> Length.of((long[]) null));
        //> java.lang.NullPointerException: Attempt to get length of null array
        attempt(() -> Length.ofZero());
        //> java.lang.NullPointerException: Attempt to get length of null array
    }

    static void attempt(Runnable action) {
        try {
            action.run();
            System.out.println("no exception");
        } catch (RuntimeException | LinkageError error) {
            System.out.println(error);
        }
    }
}

/** Replaced by the smali class. */
class Length {
    static native int of(byte[] array);
    static native int of(long[] array);
    static native int of(Object[] array);
    static native int ofZero();
    static native long between(long a, int[] array, long b);
}
