/** Mutual exclusion, reentrancy, release on throwing, and a bounded buffer on wait and notify. */
public class Monitors {
    static final Object LOCK = new Object();
    static long counter;

    final int[] slots = new int[3];
    int filled;

    synchronized void put(int value) throws InterruptedException {
        while (filled == slots.length) {
            wait();
        }
        slots[filled++] = value;
        notifyAll();
    }

    synchronized int take() throws InterruptedException {
        while (filled == 0) {
            wait();
        }
        notifyAll();
        return slots[--filled];
    }

    static boolean nest(int depth) throws InterruptedException {
        synchronized (LOCK) {
            if (depth == 0) {
                LOCK.wait(1);
                throw new IllegalStateException();
            }
            return nest(depth - 1);
        }
    }

    public static void main(String[] args) throws Exception {
        Monitors buffer = new Monitors();
        Thread[] threads = new Thread[4];
        for (int t = 0; t < threads.length; t++) {
            threads[t] = new Thread(() -> {
                for (int i = 0; i < 20_000; i++) {
                    synchronized (LOCK) {
                        counter++;
                    }
                }
                try {
                    for (int i = 1; i <= 200; i++) {
                        buffer.put(i);
                    }
                } catch (InterruptedException e) {
                    throw new AssertionError(e);
                }
            });
            threads[t].start();
        }
        int sum = 0;
        for (int i = 0; i < 800; i++) {
            sum += buffer.take();
        }
        for (Thread thread : threads) {
            thread.join();
        }
        System.out.println(counter + " " + sum);
        try {
            nest(300);
        } catch (IllegalStateException e) {
            System.out.println(Thread.holdsLock(LOCK));
        }
        try {
            LOCK.notify();
        } catch (IllegalMonitorStateException e) {
            System.out.println("not the owner");
        }
    }
}
