package java.lang.ref;

import java.util.concurrent.TimeoutException;

/** Ends the program, as Android does, when one finalizer runs too long. Off unless a time limit is set. Not for programs. */
public final class FinalizerWatchdog {
    /** In milliseconds; zero if there is none. */
    public static final long LIMIT = Math.max(0, Long.getLong("dalvik.vm.finalizer-timeout-ms", 0));

    private static final int CHECKS_PER_LIMIT = 5;

    /** The class of the object being finalized, if there is one. */
    private static volatile Class<?> running;

    /** How many finalizers have begun. Only the finalizer thread writes it. */
    private static volatile long begun;

    private FinalizerWatchdog() {}

    /** Runs an object's finalizer, on the finalizer thread. */
    static void finalizeWatched(Object object) throws Throwable {
        if (begun++ == 0 && LIMIT > 0) {
            Thread finalizer = Thread.currentThread();
            ReferenceDaemon.startDaemon("FinalizerWatchdogDaemon", () -> watch(finalizer));
        }
        running = object.getClass();
        try {
            Finalization.run(object);
        } finally {
            running = null;
        }
    }

    private static void watch(Thread finalizer) {
        long watched = 0;
        for (int checks = 0; ; checks++) {
            Class<?> culprit = running;
            if (culprit == null || watched != begun) {
                watched = begun;
                checks = culprit == null ? -1 : 0;
            } else if (checks >= CHECKS_PER_LIMIT) {
                report(culprit, finalizer);
                return;
            }
            try {
                Thread.sleep(LIMIT / CHECKS_PER_LIMIT + 1);
            } catch (InterruptedException e) {
                checks--;
            }
        }
    }

    private static void report(Class<?> culprit, Thread finalizer) {
        Exception timeout = new TimeoutException(culprit.getName() + ".finalize() timed out after " + LIMIT + " ms");
        timeout.setStackTrace(finalizer.getStackTrace());
        Thread.UncaughtExceptionHandler handler = Thread.getDefaultUncaughtExceptionHandler();
        if (handler != null) {
            handler.uncaughtException(Thread.currentThread(), timeout);
            return;
        }
        timeout.printStackTrace();
        System.exit(2);
    }
}
