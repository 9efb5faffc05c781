//! compiled: ->nest( ->guarded(
/** Locks on one thread: nesting, release by exceptions, and identity hashes taken while locked. */
public class Monitors {
    static final RuntimeException FAILURE = new RuntimeException();
    int count;

    static int nest(Object lock, int depth) {
        synchronized (lock) {
            return depth == 0 ? (Thread.holdsLock(lock) ? 1 : 0) : nest(lock, depth - 1) + 1;
        }
    }

    synchronized void guarded(int[] values, int index) {
        count += values[index];
        if (values[index] < 0) {
            throw FAILURE;
        }
    }

    static synchronized boolean holdsClass() {
        return Thread.holdsLock(Monitors.class);
    }

    public static void main(String[] args) throws InterruptedException {
        Monitors m = new Monitors();
        System.out.println(nest(m, 600) + " " + Thread.holdsLock(m));
        int[] values = {1, -5};
        for (int i = 0; i < 203; i++) {
            try {
                m.guarded(values, Math.max(0, i - 200));
            } catch (RuntimeException e) {
                System.out.println(e.getClass().getName() + " " + m.count + " " + Thread.holdsLock(m));
            }
        }
        System.out.println(holdsClass() + " " + Thread.holdsLock(Monitors.class));
        Object fresh = new Object();
        int hash;
        synchronized (fresh) {
            hash = fresh.hashCode();
            System.gc();
            synchronized (fresh) {
                fresh.wait(1);
                fresh.notifyAll();
            }
            System.out.println(Thread.holdsLock(fresh));
        }
        System.out.println((hash == fresh.hashCode()) + " " + Thread.holdsLock(fresh));
        try {
            fresh.notify();
        } catch (IllegalMonitorStateException e) {
            System.out.println("not the owner");
        }
        try {
            nest(null, 0);
        } catch (NullPointerException e) {
            System.out.println("null lock");
        }
    }
}
