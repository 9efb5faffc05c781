/** No wake-up is lost and no hash changes, among threads that sleep, wait, time out, are interrupted and collect. */
public class HandOver {
    static final int THREADS = 5;
    static final int TURNS = 60;

    final int hash = hashCode();
    int turn;
    int faults;

    /** Waits from inside more re-entries than a lock word counts. */
    synchronized void takeTurn(int id, int depth) {
        if (depth > 0) {
            takeTurn(id, depth - 1);
            return;
        }
        while (turn % THREADS != id) {
            try {
                wait(0, id % 2 * 50_000);
            } catch (InterruptedException e) {
                faults += Thread.holdsLock(this) ? 0 : 1;
            }
        }
        if (turn++ % 100 == 0) {
            System.gc();
        }
        faults += hashCode() == hash ? 0 : 1;
        notifyAll();
    }

    /** An object gets its hash from one thread while another holds its lock, and a third sleeps for that. */
    static void hashOfAnothersLock() throws InterruptedException {
        Object lock = new Object();
        int[] seen = new int[2];
        Thread hasher = new Thread(() -> seen[0] = lock.hashCode());
        Thread sleeper = new Thread(() -> {
            synchronized (lock) {
                seen[1] = lock.hashCode();
            }
        });
        synchronized (lock) {
            sleeper.start();
            while (sleeper.getState() != Thread.State.BLOCKED) {
                Thread.sleep(1);
            }
            hasher.start();
            hasher.join();
            System.gc();
        }
        sleeper.join();
        System.gc();
        System.out.println(seen[0] == seen[1] && seen[0] == lock.hashCode());
    }

    public static void main(String[] args) throws InterruptedException {
        HandOver ring = new HandOver();
        Thread[] threads = new Thread[THREADS];
        for (int i = 0; i < THREADS; i++) {
            int id = i;
            threads[i] = new Thread(() -> {
                for (int turn = 0; turn < TURNS; turn++) {
                    ring.takeTurn(id, turn % 4 * 100);
                    if (turn % 16 == 1) {
                        threads[0].interrupt();
                    }
                }
            });
            threads[i].start();
        }
        for (Thread thread : threads) {
            thread.join();
        }
        System.out.println(ring.turn + " " + ring.faults + " " + Thread.holdsLock(ring));
        hashOfAnothersLock();
    }
}
