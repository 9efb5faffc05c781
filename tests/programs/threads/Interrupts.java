/** The states that a thread passes through, and an interrupt in each way of blocking. */
public class Interrupts {
    static final Object LOCK = new Object();

    interface Blocking {
        void block() throws InterruptedException;
    }

    static void await(Thread thread, Thread.State state) {
        while (thread.getState() != state) {
            Thread.yield();
        }
    }

    static void interrupt(String name, Thread.State state, Blocking blocking) throws InterruptedException {
        Thread thread = new Thread(() -> {
            try {
                blocking.block();
            } catch (InterruptedException e) {
                System.out.println(name + " interrupted; flag " + Thread.currentThread().isInterrupted());
            }
        });
        thread.start();
        await(thread, state);
        thread.interrupt();
        thread.join();

        Thread.currentThread().interrupt();
        try {
            blocking.block();
        } catch (InterruptedException e) {
            System.out.println(name + " interrupted beforehand; flag " + Thread.interrupted());
        }
    }

    public static void main(String[] args) throws Exception {
        Thread main = Thread.currentThread();
        interrupt("sleep", Thread.State.TIMED_WAITING, () -> Thread.sleep(Long.MAX_VALUE));
        interrupt("join", Thread.State.WAITING, () -> main.join());
        interrupt("wait", Thread.State.TIMED_WAITING, () -> {
            synchronized (LOCK) {
                LOCK.wait(Long.MAX_VALUE, 999_999);
            }
        });

        Thread thread = new Thread(() -> {
            synchronized (LOCK) {
                System.out.println("entered; flag " + Thread.interrupted() + " " + Thread.interrupted());
            }
        }, "blocked");
        System.out.println(thread.getState() + " " + thread.isAlive());
        synchronized (LOCK) {
            thread.start();
            await(thread, Thread.State.BLOCKED);
            thread.interrupt();
            thread.join(5);
            System.out.println(thread.isAlive() + " " + thread + " " + thread.getStackTrace()[0].getClassName());
        }
        thread.join();
        System.out.println(thread.getState() + " " + thread.getThreadGroup());
        try {
            thread.start();
        } catch (IllegalThreadStateException e) {
            System.out.println("started once");
        }
    }
}
