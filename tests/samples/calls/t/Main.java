package t;

/** Does what its first argument says. */
public class Main {
    static class Stuck {
        static { Calls.spin(); }
        static void touch() {}
    }

    public static void main(String[] args) throws Exception {
        System.out.println("started");
        switch (args.length == 0 ? "" : args[0]) {
            case "echo": for (String arg : args) System.out.println(arg); break;
            case "exit": System.exit(7); break;
            case "throw": Calls.wrap(); break;
            case "spin": Calls.spin(); break;
            case "initialiser": Stuck.touch(); break;
            case "deadlock": deadlock(); break;
            case "flood": while (true) System.out.println("line");
            case "clock": System.out.println(System.nanoTime()); break;
            case "cat": for (int c; (c = System.in.read()) >= 0; ) System.out.write(c); break;
            case "count": int n = 0; while (System.in.read() >= 0) n++; System.exit(n); break;
            case "surroundings": System.out.println(Calls.property("key") + " " + Calls.env("NAME")); break;
            case "hog": Calls.hog(64); break;
            case "deep": System.out.println(Calls.deep(20_000)); break;
            case "threads": while (true) startSleeper();
            case "depth": System.out.println(depth(0)); break;
            default:
        }
    }

    static void startSleeper() {
        Thread sleeper = new Thread() {
            @Override public void run() {
                try { sleep(Long.MAX_VALUE); } catch (InterruptedException e) { }
            }
        };
        sleeper.setDaemon(true);
        sleeper.start();
    }

    /** Repeats exactly under each engine, but differs between them, since compiled frames are smaller. */
    static int depth(int levels) {
        try { return depth(levels + 1); } catch (StackOverflowError e) { return 31 - Integer.numberOfLeadingZeros(levels); }
    }

    static void deadlock() throws InterruptedException {
        Thread other = new Thread() {
            @Override public void run() { synchronized (Main.class) { Calls.count++; } }
        };
        synchronized (Main.class) {
            other.start();
            other.join();
        }
    }
}
