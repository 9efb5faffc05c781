package android.os;

/** A gate at which threads wait until it is open. An interrupt does not end the wait. */
public class ConditionVariable {
    private boolean isOpen;

    public ConditionVariable() {}

    public ConditionVariable(boolean isOpen) {
        this.isOpen = isOpen;
    }

    public synchronized void open() {
        isOpen = true;
        notifyAll();
    }

    public synchronized void close() {
        isOpen = false;
    }

    public void block() {
        block(0);
    }

    /** Returns whether it is open. A limit of 0 is none. */
    public synchronized boolean block(long millis) {
        long start = System.nanoTime();
        long left = millis;
        boolean wasInterrupted = false;
        while (!isOpen && (millis == 0 || left > 0)) {
            try {
                wait(millis == 0 ? 0 : left);
            } catch (InterruptedException e) {
                wasInterrupted = true;
            }
            left = millis - (System.nanoTime() - start) / 1_000_000;
        }
        if (wasInterrupted) {
            Thread.currentThread().interrupt();
        }
        return isOpen;
    }
}
