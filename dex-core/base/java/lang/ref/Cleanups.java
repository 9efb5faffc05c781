package java.lang.ref;

/** The cleaning actions that Android treats as finalizers: they share that thread and its time limit. Not for programs. */
public final class Cleanups {
    private static Cleaner system;

    /** The queue that the system cleaner gives its references; null until there is such a cleaner. */
    private static volatile ReferenceQueue<?> systemQueue;

    private Cleanups() {}

    public static synchronized Cleaner systemCleaner() {
        if (system == null) {
            // A cleaner insists on starting a thread to read its queue. Nothing reaches this one's, so that ends at once.
            Cleaner cleaner = Cleaner.create(reader -> new Thread(null, null, "SystemCleaner", 0, false));
            Cleaner.Cleanable probe = cleaner.register(cleaner, () -> {});
            systemQueue = ((Reference<?>) probe).queue;
            probe.clean();
            system = cleaner;
        }
        return system;
    }

    /** Whether a reference stands for such an action. */
    static boolean owns(Reference<?> reference) {
        ReferenceQueue<?> queue = systemQueue;
        return reference instanceof sun.misc.Cleaner || queue != null && reference.queue == queue;
    }

    /** Runs the action of a reference that it owns. Unlike a finalizer's, its failure is fatal. */
    static void run(Reference<?> reference) {
        try {
            if (reference instanceof sun.misc.Cleaner cleaner) {
                cleaner.clean();
            } else {
                ((Cleaner.Cleanable) reference).clean();
            }
        } catch (Throwable thrown) {
            FinalizerWatchdog.fail(thrown);
        }
    }
}
