package java.lang.ref;

/** Receives references, in order, after the collector has cleared them. */
public class ReferenceQueue<T> {
    private final Object lock = new Object();
    private volatile Reference<?> head;
    private Reference<?> tail;

    public ReferenceQueue() {}

    /** Returns false if the reference has been added before. */
    final boolean add(Reference<?> reference) {
        synchronized (lock) {
            if (reference.queue == null) {
                return false;
            }
            reference.queue = null;
            reference.enqueued = true;
            if (head == null) {
                head = reference;
            } else {
                tail.next = reference;
            }
            tail = reference;
            lock.notifyAll();
            return true;
        }
    }

    public Reference<? extends T> poll() {
        if (head == null) {
            return null;
        }
        synchronized (lock) {
            return takeFirst();
        }
    }

    public Reference<? extends T> remove() throws InterruptedException {
        return remove(0);
    }

    public Reference<? extends T> remove(long millis) throws InterruptedException {
        if (millis < 0) {
            throw new IllegalArgumentException("Negative timeout value");
        }
        long start = System.nanoTime();
        synchronized (lock) {
            long left = millis;
            while (head == null && (millis == 0 || left > 0)) {
                lock.wait(left);
                left = millis == 0 ? 0 : millis - (System.nanoTime() - start) / 1_000_000;
            }
            return takeFirst();
        }
    }

    @SuppressWarnings("unchecked")
    private Reference<? extends T> takeFirst() {
        Reference<?> first = head;
        if (first != null) {
            head = first.next;
            tail = head == null ? null : tail;
            first.next = null;
            first.enqueued = false;
        }
        return (Reference<? extends T>) first;
    }
}
