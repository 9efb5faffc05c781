package sun.misc;

import java.lang.ref.PhantomReference;
import java.lang.ref.ReferenceQueue;

/** Runs an action once: when it is asked to, or on the finalizer thread when an object is gone. Android keeps this class. */
public class Cleaner extends PhantomReference<Object> {
    /** The collector reports only references that have a queue. Cleaners are sent to the finalizer thread instead. */
    private static final ReferenceQueue<Object> UNREAD = new ReferenceQueue<>();

    /** The head of a ring that keeps every cleaner reachable until it has run. It is also the ring's lock. */
    private static final Cleaner WAITING = new Cleaner(null, null);

    private Cleaner before = this;
    private Cleaner after = this;
    private Runnable action;

    private Cleaner(Object referent, Runnable action) {
        super(referent, UNREAD);
        this.action = action;
    }

    /** Null if there is no action. */
    public static Cleaner create(Object referent, Runnable action) {
        if (action == null) {
            return null;
        }
        Cleaner cleaner = new Cleaner(referent, action);
        synchronized (WAITING) {
            cleaner.before = WAITING;
            cleaner.after = WAITING.after;
            WAITING.after.before = cleaner;
            WAITING.after = cleaner;
        }
        return cleaner;
    }

    /** Runs the action, unless that has been done. */
    public void clean() {
        Runnable due;
        synchronized (WAITING) {
            due = action;
            action = null;
            before.after = after;
            after.before = before;
            before = after = this;
        }
        if (due != null) {
            due.run();
        }
    }
}
