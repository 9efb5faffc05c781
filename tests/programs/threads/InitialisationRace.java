/** One thread initialises a class while the others wait, and all see the result, or all see the failure. */
public class InitialisationRace {
    static int runs;
    static int sum;
    static int firstFailures;
    static int laterFailures;

    static int slowly(int value) {
        try {
            Thread.sleep(20);
        } catch (InterruptedException e) {
            throw new AssertionError(e);
        }
        synchronized (InitialisationRace.class) {
            runs++;
        }
        return 100 / value;
    }

    static class Base {
        static int base = slowly(50);
    }

    static class Slow extends Base {
        static int value = slowly(10) + base;
    }

    static class Broken {
        static int value = slowly(0);
    }

    static synchronized void record(int value, LinkageError failure) {
        sum += value;
        firstFailures += failure instanceof ExceptionInInitializerError ? 1 : 0;
        laterFailures += failure instanceof NoClassDefFoundError ? 1 : 0;
    }

    public static void main(String[] args) throws Exception {
        Thread[] threads = new Thread[8];
        for (int t = 0; t < threads.length; t++) {
            threads[t] = new Thread(() -> {
                int value = Slow.value;
                try {
                    record(Broken.value, null);
                } catch (LinkageError e) {
                    record(value, e);
                }
            });
            threads[t].start();
        }
        for (Thread thread : threads) {
            thread.join();
        }
        System.out.println(runs + " " + sum + " " + firstFailures + " " + laterFailures);
    }
}
