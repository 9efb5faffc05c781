package m;

/** Apart from the constructors and {@code zero}, none of these methods can be compared. */
public class Unruly {
    static class Broken {
        static final int VALUE = Integer.parseInt("none");
    }

    abstract static class Childless {
        int one() { return 1; }
    }

    static long clock() { return System.nanoTime(); }
    static double dice() { return Math.random(); }
    static void start() { new Thread().start(); }
    static void exit() { System.exit(3); }
    static void sleep() throws InterruptedException { Thread.sleep(60_000); }
    static long[] hog() { return new long[1 << 29]; }
    static void spin() { while (true) { } }

    static int depth() {
        try { return depth() + 1; } catch (StackOverflowError e) { return 0; }
    }

    static int zero() { return 0; }
}
