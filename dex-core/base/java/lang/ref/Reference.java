package java.lang.ref;

/** A reference that the collector may clear. */
public abstract class Reference<T> {
    /** The collector treats this field by the strength of the subclass. */
    volatile Object referent;

    /** Null if there is no queue, or once the reference has been put on it. The collector then reports nothing. */
    volatile ReferenceQueue<? super T> queue;

    /** The following reference in the queue. */
    Reference<?> next;

    volatile boolean enqueued;

    Reference(T referent, ReferenceQueue<? super T> queue) {
        this.queue = queue;
        this.referent = referent;
        if (queue != null) {
            ReferenceDaemon.ensureStarted();
        }
    }

    @SuppressWarnings("unchecked")
    public T get() {
        return (T) referent;
    }

    public final boolean refersTo(T object) {
        return referent == object;
    }

    public void clear() {
        referent = null;
    }

    public boolean isEnqueued() {
        return enqueued;
    }

    public boolean enqueue() {
        referent = null;
        return deliver();
    }

    final boolean deliver() {
        ReferenceQueue<? super T> target = queue;
        return target != null && target.add(this);
    }

    @Override
    protected Object clone() throws CloneNotSupportedException {
        throw new CloneNotSupportedException();
    }

    /** Native, so that no compiler can see that it does nothing with the object. */
    public static native void reachabilityFence(Object object);

    /** Blocks until the collector has something to report. */
    static native void awaitPending();

    /** The next reference that the collector has cleared or found finalizable, or null. */
    static native Reference<?> pollPending();
}
