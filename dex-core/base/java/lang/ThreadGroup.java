package java.lang;

import java.lang.ref.WeakReference;

/** A named set of threads. As in Java 21, a group is never destroyed, and its parent does not keep it alive. */
public class ThreadGroup implements Thread.UncaughtExceptionHandler {
    /** The group of the threads that the VM attaches. */
    static final ThreadGroup MAIN = new ThreadGroup(new ThreadGroup(), "main");

    private final ThreadGroup parent;
    private final String name;
    private volatile int maxPriority;
    private volatile boolean daemon;
    private Child children;

    private ThreadGroup() {
        parent = null;
        name = "system";
        maxPriority = Thread.MAX_PRIORITY;
    }

    public ThreadGroup(String name) {
        this(Thread.currentThread().getThreadGroup(), name);
    }

    public ThreadGroup(ThreadGroup parent, String name) {
        this.parent = parent;
        this.name = name;
        maxPriority = parent.maxPriority;
        daemon = parent.daemon;
        synchronized (parent) {
            parent.children();
            parent.children = new Child(this, parent.children);
        }
    }

    /** The subgroups, oldest first. Forgets those that have been collected. */
    private synchronized ThreadGroup[] children() {
        int count = 0;
        for (Child link = children; link != null; link = link.older) {
            count++;
        }
        ThreadGroup[] found = new ThreadGroup[count];
        int first = count;
        Child newer = null;
        for (Child link = children; link != null; link = link.older) {
            ThreadGroup child = link.get();
            if (child != null) {
                found[--first] = child;
                newer = link;
            } else if (newer == null) {
                children = link.older;
            } else {
                newer.older = link.older;
            }
        }
        ThreadGroup[] exact = new ThreadGroup[count - first];
        System.arraycopy(found, first, exact, 0, exact.length);
        return exact;
    }

    public final String getName() {
        return name;
    }

    public final ThreadGroup getParent() {
        return parent;
    }

    public final int getMaxPriority() {
        return maxPriority;
    }

    public final void setMaxPriority(int priority) {
        if (priority >= Thread.MIN_PRIORITY && priority <= Thread.MAX_PRIORITY) {
            maxPriority = parent == null ? priority : Math.min(priority, parent.maxPriority);
            for (ThreadGroup child : children()) {
                child.setMaxPriority(priority);
            }
        }
    }

    public final boolean isDaemon() {
        return daemon;
    }

    public final void setDaemon(boolean daemon) {
        this.daemon = daemon;
    }

    public boolean isDestroyed() {
        return false;
    }

    public final void destroy() {}

    public final void checkAccess() {}

    public boolean allowThreadSuspension(boolean allow) {
        return false;
    }

    public final boolean parentOf(ThreadGroup group) {
        while (group != null && group != this) {
            group = group.parent;
        }
        return group != null;
    }

    public int activeCount() {
        int count = 0;
        for (Thread thread : Thread.live()) {
            count += parentOf(thread.getThreadGroup()) ? 1 : 0;
        }
        return count;
    }

    public int enumerate(Thread[] threads) {
        return enumerate(threads, true);
    }

    public int enumerate(Thread[] threads, boolean withSubgroups) {
        int count = 0;
        for (Thread thread : Thread.live()) {
            ThreadGroup group = thread.getThreadGroup();
            if (count < threads.length && (withSubgroups ? parentOf(group) : group == this)) {
                threads[count++] = thread;
            }
        }
        return count;
    }

    public int activeGroupCount() {
        int count = 0;
        for (ThreadGroup child : children()) {
            count += 1 + child.activeGroupCount();
        }
        return count;
    }

    public int enumerate(ThreadGroup[] groups) {
        return enumerate(groups, true);
    }

    public int enumerate(ThreadGroup[] groups, boolean withSubgroups) {
        return collect(Checks.notNull(groups), 0, withSubgroups);
    }

    private int collect(ThreadGroup[] groups, int count, boolean withSubgroups) {
        ThreadGroup[] direct = children();
        for (int i = 0; i < direct.length && count < groups.length; i++) {
            groups[count++] = direct[i];
        }
        for (int i = 0; i < direct.length && withSubgroups; i++) {
            count = direct[i].collect(groups, count, true);
        }
        return count;
    }

    public final void interrupt() {
        for (Thread thread : Thread.live()) {
            if (parentOf(thread.getThreadGroup())) {
                thread.interrupt();
            }
        }
    }

    public final void stop() {
        throw new UnsupportedOperationException();
    }

    public final void suspend() {
        throw new UnsupportedOperationException();
    }

    public final void resume() {
        throw new UnsupportedOperationException();
    }

    public void list() {
        list("");
    }

    private void list(String indent) {
        System.out.println(indent + this);
        for (Thread thread : Thread.live()) {
            if (thread.getThreadGroup() == this) {
                System.out.println(indent + "    " + thread);
            }
        }
        for (ThreadGroup child : children()) {
            child.list(indent + "    ");
        }
    }

    @Override
    public void uncaughtException(Thread thread, Throwable uncaught) {
        Thread.UncaughtExceptionHandler next = parent != null ? parent : Thread.getDefaultUncaughtExceptionHandler();
        if (next != null) {
            next.uncaughtException(thread, uncaught);
        } else if (!(uncaught instanceof ThreadDeath)) {
            synchronized (System.err) {
                System.err.print("Exception in thread \"" + thread.getName() + "\" ");
                uncaught.printStackTrace(System.err);
            }
        }
    }

    @Override
    public String toString() {
        return getClass().getName() + "[name=" + name + ",maxpri=" + maxPriority + "]";
    }

    private static final class Child extends WeakReference<ThreadGroup> {
        Child older;

        Child(ThreadGroup group, Child older) {
            super(group);
            this.older = older;
        }
    }
}
