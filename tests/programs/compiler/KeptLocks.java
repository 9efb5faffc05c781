//! compiled: ->poll( ->divide( ->swapLocks( ->allocate( ->count(
/** A lock that compiled code keeps from one trip to the next is released on every way out. */
public class KeptLocks {
    Object lock = new Object();
    Object other = new Object();
    Object garbage;
    boolean isTold;
    volatile int polls;
    int total;

    /** Only another thread, which needs the lock, can end it. */
    void poll() {
        while (true) {
            synchronized (this) {
                if (isTold) {
                    return;
                }
            }
            polls++;
        }
    }

    /** A zero makes it deoptimise and throw between two takings. */
    void divide(int[] divisors) {
        for (int i = 0; i < divisors.length; i++) {
            int quotient = 100 / divisors[i];
            synchronized (this) {
                total += quotient;
            }
        }
    }

    /** The field holds another object each time. */
    void swapLocks(int n) {
        for (int i = 0; i < n; i++) {
            Object held = lock;
            synchronized (held) {
                lock = other;
                other = held;
            }
        }
    }

    /** A collection may move the lock between two takings. */
    void allocate(int n) {
        for (int i = 0; i < n; i++) {
            garbage = new int[i & 7];
            synchronized (this) {
                total++;
            }
        }
    }

    void count(int n) {
        for (int i = 0; i < n; i++) {
            synchronized (this) {
                total++;
            }
        }
    }

    boolean holdsAny() {
        return Thread.holdsLock(this) || Thread.holdsLock(lock) || Thread.holdsLock(other);
    }

    void alone() {
        int[] divisors = {1, 2, 3, 4, 5, 6, 7, 8};
        int hash = hashCode();
        boolean wasHeld = false;
        for (int i = 0; i < 40; i++) {
            divide(divisors);
            swapLocks(9);
            wasHeld |= holdsAny();
            allocate(6);
            synchronized (this) {
                count(5);
                wasHeld |= !Thread.holdsLock(this);
            }
            count(5);
            wasHeld |= holdsAny();
        }
        divisors[5] = 0;
        try {
            divide(divisors);
        } catch (ArithmeticException e) {
            wasHeld |= holdsAny();
        }
        System.out.println(total + " " + wasHeld + " " + (hash == hashCode()));
    }

    public static void main(String[] args) throws InterruptedException {
        KeptLocks locks = new KeptLocks();
        locks.alone();

        Thread poller = new Thread(locks::poll);
        poller.start();
        while (locks.polls < 5000) {
            Thread.yield();
        }
        locks.alone();
        synchronized (locks) {
            locks.isTold = true;
        }
        poller.join();

        Thread[] counters = new Thread[3];
        for (int i = 0; i < counters.length; i++) {
            counters[i] = new Thread(() -> locks.count(20_000));
            counters[i].start();
        }
        for (Thread counter : counters) {
            counter.join();
        }
        System.out.println(locks.total);
    }
}
