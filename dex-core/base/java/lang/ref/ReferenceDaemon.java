package java.lang.ref;

/** Moves the references that the collector reports to their queues. Not for programs. */
public final class ReferenceDaemon {
    /** Held while delivering, so that whoever has had it knows that no reference is on its way. */
    private static final Object LOCK = new Object();

    private static volatile boolean started;
    private static volatile boolean hasFinalized;

    private ReferenceDaemon() {}

    static void ensureStarted() {
        if (!started) {
            synchronized (LOCK) {
                if (!started) {
                    startDaemon("ReferenceQueueDaemon", ReferenceDaemon::serve);
                    started = true;
                }
            }
        }
    }

    static Thread startDaemon(String name, Runnable task) {
        ThreadGroup root = Thread.currentThread().getThreadGroup();
        while (root.getParent() != null) {
            root = root.getParent();
        }
        Thread thread = new Thread(root, task, name, 0, false);
        thread.setContextClassLoader(null);
        thread.setDaemon(true);
        thread.start();
        return thread;
    }

    private static void serve() {
        while (true) {
            Reference.awaitPending();
            deliverPending();
        }
    }

    /** Delivers everything that has been reported so far. Returns whether there was anything. */
    public static boolean deliverPending() {
        boolean any = false;
        synchronized (LOCK) {
            for (Reference<?> reference; (reference = Reference.pollPending()) != null; any = true) {
                if (reference instanceof FinalizerReference) {
                    hasFinalized = true;
                }
                if (isCleaner(reference)) {
                    ((jdk.internal.ref.Cleaner) reference).clean();
                } else if (reference instanceof PhantomReference && Cleanups.owns(reference)) {
                    hasFinalized = true;
                    FinalizerReference.addCleanup(reference);
                } else {
                    reference.deliver();
                }
            }
        }
        return any;
    }

    /** The JDK's cleaners of direct buffers expect to be run, not queued. Compares names so as to need no JDK. */
    private static boolean isCleaner(Reference<?> reference) {
        return reference instanceof PhantomReference && reference.getClass().getName().equals("jdk.internal.ref.Cleaner");
    }

    /** Waits for the finalizers of all objects that have been found unreachable. */
    public static void awaitFinalizers() {
        deliverPending();
        if (hasFinalized) {
            FinalizerReference.awaitQueued();
        }
    }
}
