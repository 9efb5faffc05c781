package java.lang;

import java.util.concurrent.ThreadFactory;

/** What {@link Thread#ofPlatform} returns. */
final class PlatformThreadBuilder implements Thread.Builder.OfPlatform, Cloneable {
    private static final long UNNUMBERED = -1;

    private String name;
    private long number = UNNUMBERED;
    private boolean inherits = true;
    private Thread.UncaughtExceptionHandler handler;
    private ThreadGroup group;
    private long stackSize;

    // Null where a new thread takes after its parent.
    private Boolean daemon;
    private Integer priority;

    private static void require(boolean condition, String message) {
        if (!condition) {
            throw new IllegalArgumentException(message);
        }
    }

    @Override
    public OfPlatform name(String name) {
        this.name = Checks.notNull(name);
        number = UNNUMBERED;
        return this;
    }

    @Override
    public OfPlatform name(String prefix, long first) {
        require(first >= 0, "'start' is negative");
        name = Checks.notNull(prefix);
        number = first;
        return this;
    }

    @Override
    public OfPlatform inheritInheritableThreadLocals(boolean inherit) {
        inherits = inherit;
        return this;
    }

    @Override
    public OfPlatform uncaughtExceptionHandler(Thread.UncaughtExceptionHandler handler) {
        this.handler = Checks.notNull(handler);
        return this;
    }

    @Override
    public OfPlatform group(ThreadGroup group) {
        this.group = Checks.notNull(group);
        return this;
    }

    @Override
    public OfPlatform daemon(boolean on) {
        daemon = on;
        return this;
    }

    @Override
    public OfPlatform priority(int priority) {
        require(priority >= Thread.MIN_PRIORITY && priority <= Thread.MAX_PRIORITY, "Priority out of range");
        this.priority = priority;
        return this;
    }

    @Override
    public OfPlatform stackSize(long bytes) {
        require(bytes >= 0, "Stack size is negative");
        stackSize = bytes;
        return this;
    }

    @Override
    public synchronized Thread unstarted(Runnable task) {
        String chosen = name == null ? Thread.nextName() : number == UNNUMBERED ? name : name + number++;
        Thread thread = new Thread(group, Checks.notNull(task), chosen, stackSize, inherits);
        thread.setUncaughtExceptionHandler(handler);
        if (daemon != null) {
            thread.setDaemon(daemon);
        }
        if (priority != null) {
            thread.setPriority(priority);
        }
        return thread;
    }

    @Override
    public Thread start(Runnable task) {
        Thread thread = unstarted(task);
        thread.start();
        return thread;
    }

    @Override
    public ThreadFactory factory() {
        try {
            return ((PlatformThreadBuilder) clone())::unstarted;
        } catch (CloneNotSupportedException impossible) {
            throw new AssertionError(impossible);
        }
    }
}
