//! compiled: ->nest( ->hashWhileHeld( ->add( ->holdAndHash(
/** The inline paths of locks: re-entry past what the word counts, hashes beside locks, and a second thread. */
public class Locks {
    static final Object SHARED = new Object();
    static int counter;

    /** Counts the levels at which the lock is still held after the inner one has left it. */
    static int nest(Object lock, int depth) {
        synchronized (lock) {
            int inner = depth == 0 ? 0 : nest(lock, depth - 1);
            return inner + (Thread.holdsLock(lock) ? 1 : 0);
        }
    }

    static boolean hashWhileHeld(Object lock) {
        int hash;
        synchronized (lock) {
            hash = System.identityHashCode(lock);
        }
        return hash == System.identityHashCode(lock) && !Thread.holdsLock(lock);
    }

    static boolean holdAndHash(Object lock, int hash) {
        synchronized (lock) {
            return Thread.holdsLock(lock) && hash == System.identityHashCode(lock);
        }
    }

    /** Gives up the core now and then, so that the other thread finds the lock held. */
    static void add(int turn) {
        synchronized (SHARED) {
            int before = counter;
            synchronized (SHARED) {
                if (turn % 500 == 0) {
                    Thread.yield();
                }
            }
            counter = before + 1;
        }
    }

    static void round() {
        Object lock = new Object();
        int held = 0;
        int stable = 0;
        for (int depth = 0; depth < 300; depth += 3) {
            held += nest(lock, depth);
            stable += hashWhileHeld(new Object()) ? 1 : 0;
            Object hashed = new Object();
            int hash = hashed.hashCode();
            stable += holdAndHash(hashed, hash) && holdAndHash(hashed, hash) ? 1 : 0;
        }
        System.out.println(held + " " + stable + " " + Thread.holdsLock(lock));
    }

    public static void main(String[] args) throws InterruptedException {
        round();
        Runnable adding = () -> {
            for (int turn = 0; turn < 10_000; turn++) {
                add(turn);
            }
        };
        adding.run();
        Thread other = new Thread(adding);
        other.start();
        adding.run();
        round();
        other.join();
        System.out.println(counter);
    }
}
