package java.lang.ref;

/** Tracks an object that overrides {@code finalize}, and runs that method on the finalizer thread. */
final class FinalizerReference extends Reference<Object> {
    private static final ReferenceQueue<Object> READY = new ReferenceQueue<>();

    /** The head of a ring that keeps every reference reachable until its object has been finalized. */
    private static final FinalizerReference WAITING = new FinalizerReference(null);

    private static final Thread FINALIZER = ReferenceDaemon.startDaemon("FinalizerDaemon", FinalizerReference::serve);

    private FinalizerReference before = this;
    private FinalizerReference after = this;

    /** Set on a marker, which has no referent, once everything queued before it has been finalized. */
    private boolean passed;

    private FinalizerReference(Object referent) {
        super(referent, READY);
    }

    /** The VM calls this on each new object that has a finalizer. */
    static void add(Object object) {
        FinalizerReference reference = new FinalizerReference(object);
        synchronized (WAITING) {
            reference.before = WAITING;
            reference.after = WAITING.after;
            WAITING.after.before = reference;
            WAITING.after = reference;
        }
    }

    /** Has the finalizer thread run the action of a reference that {@link Cleanups} owns. */
    static void addCleanup(Reference<?> reference) {
        READY.add(reference);
    }

    /** Waits until the objects that are now queued have been finalized. */
    static void awaitQueued() {
        if (Thread.currentThread() == FINALIZER) {
            return;
        }
        FinalizerReference marker = new FinalizerReference(null);
        marker.deliver();
        boolean interrupted = false;
        synchronized (marker) {
            while (!marker.passed) {
                try {
                    marker.wait();
                } catch (InterruptedException e) {
                    interrupted = true;
                }
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private static void serve() {
        while (true) {
            try {
                finalizeNext();
            } catch (Throwable ignored) {
                // The language discards what a finalizer throws.
                continue;
            }
        }
    }

    private static void finalizeNext() throws Throwable {
        Reference<?> due = READY.remove();
        if (!(due instanceof FinalizerReference reference)) {
            FinalizerWatchdog.cleanWatched(due);
            return;
        }
        Object object = reference.referent;
        if (object == null) {
            synchronized (reference) {
                reference.passed = true;
                reference.notifyAll();
            }
            return;
        }
        reference.referent = null;
        synchronized (WAITING) {
            reference.before.after = reference.after;
            reference.after.before = reference.before;
        }
        FinalizerWatchdog.finalizeWatched(object);
    }
}
