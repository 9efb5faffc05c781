package java.util.regex;

import java.util.Arrays;
import java.util.function.BooleanSupplier;

/**
 * A second attempt at a match, on a thread with a large stack. The JDK recurses for each repetition of a group such as
 * {@code (a|b)*}, where ICU uses the heap, so apps give such patterns long inputs.
 */
final class DeepMatch implements Runnable {
    private static final long STACK_BYTES = 256L << 20;

    private final BooleanSupplier attempt;
    private boolean hasMatched;
    private Throwable failure;

    private DeepMatch(BooleanSupplier attempt) {
        this.attempt = attempt;
    }

    /** The bounds are those that the matcher had before the first attempt. */
    static boolean retry(Matcher matcher, int from, int to, BooleanSupplier attempt) {
        matcher.from = from;
        matcher.to = to;
        Arrays.fill(matcher.locals, -1);
        DeepMatch task = new DeepMatch(attempt);
        Thread thread = new Thread(null, task, "regex", STACK_BYTES, false);
        thread.start();
        await(thread);
        if (task.failure instanceof Error error) {
            throw error;
        }
        if (task.failure instanceof RuntimeException exception) {
            throw exception;
        }
        return task.hasMatched;
    }

    /** Matching cannot be interrupted. */
    private static void await(Thread thread) {
        boolean wasInterrupted = false;
        while (thread.isAlive()) {
            try {
                thread.join();
            } catch (InterruptedException interruption) {
                wasInterrupted = true;
            }
        }
        if (wasInterrupted) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public void run() {
        try {
            hasMatched = attempt.getAsBoolean();
        } catch (Error | RuntimeException thrown) {
            failure = thrown;
        }
    }
}
