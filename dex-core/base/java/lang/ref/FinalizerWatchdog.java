package java.lang.ref;

import java.util.concurrent.TimeoutException;

/**
 * Ends the program, as Android does, when one finalizer or cleaning action runs too long. Off unless a time limit is set.
 * Not for programs.
 */
public final class FinalizerWatchdog {
    /** In milliseconds; zero if there is none. */
    public static final long LIMIT = Math.max(0, Long.getLong("dalvik.vm.finalizer-timeout-ms", 0));

    private static final int CHECKS_PER_LIMIT = 5;
    private static final long NANOS_PER_MILLI = 1_000_000;

    /** The class of the object being finalized, or {@link Cleanups} for a cleaning action, if there is one. */
    private static volatile Class<?> running;

    /** How many have begun. Only the finalizer thread writes it. */
    private static volatile long begun;

    private FinalizerWatchdog() {}

    /** Runs an object's finalizer, on the finalizer thread. */
    static void finalizeWatched(Object object) throws Throwable {
        begin(object.getClass());
        try {
            Finalization.run(object);
        } finally {
            running = null;
        }
    }

    /** Runs a cleaning action, on the finalizer thread. */
    static void cleanWatched(Reference<?> reference) {
        begin(Cleanups.class);
        try {
            Cleanups.run(reference);
        } finally {
            running = null;
        }
    }

    private static void begin(Class<?> culprit) {
        if (begun++ == 0 && LIMIT > 0) {
            Thread finalizer = Thread.currentThread();
            ReferenceDaemon.startDaemon("FinalizerWatchdogDaemon", () -> watch(finalizer));
        }
        running = culprit;
    }

    private static void watch(Thread finalizer) {
        long watched = 0;
        long since = 0;
        while (true) {
            long now = System.nanoTime() - compilerWaitNanos(finalizer);
            Class<?> culprit = running;
            if (culprit == null || watched != begun) {
                watched = culprit == null ? 0 : begun;
                since = now;
            } else if ((now - since) / NANOS_PER_MILLI >= LIMIT) {
                report(culprit, finalizer);
                return;
            }
            try {
                Thread.sleep(LIMIT / CHECKS_PER_LIMIT + 1);
            } catch (InterruptedException ignored) {
                continue;
            }
        }
    }

    /** How long a thread has waited for the compiler, which is the VM's time and not the program's. */
    private static native long compilerWaitNanos(Thread thread);

    private static void report(Class<?> culprit, Thread finalizer) {
        String what = culprit == Cleanups.class ? "A cleaning action" : culprit.getName() + ".finalize()";
        Exception timeout = new TimeoutException(what + " timed out after " + LIMIT + " ms");
        timeout.setStackTrace(finalizer.getStackTrace());
        fail(timeout);
    }

    /** Gives a fault to the program's default handler or, if it has none, ends the program. */
    static void fail(Throwable fault) {
        Thread.UncaughtExceptionHandler handler = Thread.getDefaultUncaughtExceptionHandler();
        if (handler != null) {
            handler.uncaughtException(Thread.currentThread(), fault);
            return;
        }
        fault.printStackTrace();
        System.exit(2);
    }
}
