/** Code that no compiler of Java writes, but that is valid. */
public class Main {
    public static void main(String[] args) {
        System.out.println(Odd.zero()); //> 0 0.0 null
        System.out.println(Odd.merged(true) + ", " + Odd.merged(false)); //> 1065353216 1.0 null, 0 0.0 null
        System.out.println((long) Odd.wide()); //> 2305843009213693952
        System.out.println(Long.toHexString(Odd.overlap(0x1122334455667788L))); //> 1122334455667788
        System.out.println(Odd.conflict(true) + " " + Odd.conflict(false)); //> 1 0
        System.out.println(Odd.ancestor().getClass().getName()); //> Main
        System.out.println(Odd.narrowed("four") + " " + Odd.narrowed(args) + " " + Odd.narrowed(null)); //> 4 0 0
        System.out.println(Odd.irreducible(1000) + " " + Odd.irreducible(1001)); //> 50500 50501
        System.out.println(Odd.before(args) + " " + Odd.before(new Object[1])); //> 42 0
        System.out.println(Odd.declared(new Error("inherited"))); //> inherited
        attempt(() -> Odd.anyInterface("text")); //> java.lang.IncompatibleClassChangeError
        attempt(() -> Odd.missing(false)); //> no exception
        attempt(() -> Odd.missing(true)); //> java.lang.NoClassDefFoundError
        attempt(() -> Odd.guarded(null)); //> no exception
        attempt(() -> Odd.guarded("text")); //> java.lang.NoClassDefFoundError
        attempt(() -> Odd.unlock(args)); //> java.lang.IllegalMonitorStateException
    }

    static String describe(int integer, float real, Object object) {
        return integer + " " + real + " " + object;
    }

    static void attempt(Runnable action) {
        try {
            action.run();
            System.out.println("no exception");
        } catch (RuntimeException | LinkageError error) {
            System.out.println(error.getClass().getName());
        }
    }
}

/** Replaced by the smali class. */
class Odd {
    static native String zero();
    static native String merged(boolean first);
    static native double wide();
    static native long overlap(long value);
    static native int conflict(boolean first);
    static native Object ancestor();
    static native int narrowed(Object value);
    static native int irreducible(int count);
    static native int before(Object[] array);
    static native String declared(Error error);
    static native void anyInterface(Object value);
    static native int missing(boolean use);
    static native void guarded(Object value);
    static native void take(Void value);
    static native void unlock(Object value);
}
