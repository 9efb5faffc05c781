/** A thread that does nothing but ask for collections leaves the others time to run. */
public class EagerCollector {
    static volatile boolean isDone;
    static volatile long steps;
    static Object[] ballast = new Object[500_000];

    public static void main(String[] args) throws Exception {
        Thread worker = new Thread(() -> {
            while (!isDone) {
                steps++;
            }
        });
        worker.start();
        while (steps == 0) {
            Thread.yield();
        }
        int turns = 0;
        for (int i = 0; i < 400 && turns < 20; i++) {
            long before = steps;
            System.gc();
            turns += steps - before > 1000 ? 1 : 0;
        }
        isDone = true;
        worker.join();
        System.out.println(turns); //> 20
    }
}
