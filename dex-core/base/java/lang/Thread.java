package java.lang;

import java.security.AccessControlContext;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ThreadFactory;
import sun.nio.ch.Interruptible;

/** A thread of the operating system. */
public class Thread implements Runnable {
    public static final int MIN_PRIORITY = 1;
    public static final int NORM_PRIORITY = 5;
    public static final int MAX_PRIORITY = 10;

    private static final long NANOS_PER_MILLI = 1_000_000;

    /** Guards the counters and the list of live threads. */
    private static final Object REGISTRY = new Object();

    private static long lastId;
    private static int unnamedCount;
    private static Thread oldestLive;
    private static Thread newestLive;
    private static volatile UncaughtExceptionHandler defaultHandler;

    /** The VM's; not zero while the thread is alive. */
    private volatile int nativeId;

    /** The VM clears this when it throws from {@code wait} or {@code sleep}. */
    private volatile boolean interrupted;

    private final long tid;
    private final long stackSize;
    private volatile String name;
    private volatile boolean started;
    private boolean daemon;
    private int priority;
    private ThreadGroup group;
    private Runnable target;
    private volatile UncaughtExceptionHandler handler;
    private Thread olderLive;
    private Thread newerLive;

    /** The channel that an interrupt must close, because the thread is blocked in it. */
    private volatile Interruptible blocker;

    /** Whether {@link #contextClassLoader} stands for the system class loader, which is looked up only if asked for. */
    private boolean usesSystemLoader;

    // The JDK reaches the following fields by name.
    private ClassLoader contextClassLoader;
    ThreadLocal.ThreadLocalMap threadLocals;
    ThreadLocal.ThreadLocalMap inheritableThreadLocals;
    volatile Object parkBlocker;
    long threadLocalRandomSeed;
    int threadLocalRandomProbe;
    int threadLocalRandomSecondarySeed;

    @SuppressWarnings("removal")
    private AccessControlContext inheritedAccessControlContext;

    public Thread() {
        this(null, null, nextName(), 0, true);
    }

    public Thread(Runnable target) {
        this(null, target, nextName(), 0, true);
    }

    public Thread(ThreadGroup group, Runnable target) {
        this(group, target, nextName(), 0, true);
    }

    public Thread(String name) {
        this(null, null, name, 0, true);
    }

    public Thread(ThreadGroup group, String name) {
        this(group, null, name, 0, true);
    }

    public Thread(Runnable target, String name) {
        this(null, target, name, 0, true);
    }

    public Thread(ThreadGroup group, Runnable target, String name) {
        this(group, target, name, 0, true);
    }

    public Thread(ThreadGroup group, Runnable target, String name, long stackSize) {
        this(group, target, name, stackSize, true);
    }

    public Thread(ThreadGroup group, Runnable target, String name, long stackSize, boolean inheritsThreadLocals) {
        Thread parent = currentThread();
        this.name = Checks.notNull(name, "name cannot be null");
        this.group = group != null ? group : parent.getThreadGroup();
        this.target = target;
        this.stackSize = stackSize;
        tid = nextId();
        daemon = parent.daemon;
        priority = Math.min(parent.priority, this.group.getMaxPriority());
        contextClassLoader = parent.contextClassLoader;
        usesSystemLoader = parent.usesSystemLoader;
        if (inheritsThreadLocals && parent.inheritableThreadLocals != null) {
            inheritableThreadLocals = parent.inheritableThreadLocals.forChild();
        }
    }

    /** For a thread that the VM attaches, which is already running, and is this one. */
    private Thread(String name, boolean daemon, int unused) {
        this.name = name;
        this.daemon = daemon;
        tid = nextId();
        stackSize = 0;
        priority = NORM_PRIORITY;
        usesSystemLoader = true;
        started = true;
        register();
    }

    static String nextName() {
        synchronized (REGISTRY) {
            return "Thread-" + unnamedCount++;
        }
    }

    private static long nextId() {
        synchronized (REGISTRY) {
            return ++lastId;
        }
    }

    private void register() {
        synchronized (REGISTRY) {
            olderLive = newestLive;
            if (olderLive == null) {
                oldestLive = this;
            } else {
                olderLive.newerLive = this;
            }
            newestLive = this;
        }
    }

    private void unregister() {
        synchronized (REGISTRY) {
            if (olderLive != null) {
                olderLive.newerLive = newerLive;
            } else if (oldestLive == this) {
                oldestLive = newerLive;
            }
            if (newerLive != null) {
                newerLive.olderLive = olderLive;
            } else if (newestLive == this) {
                newestLive = olderLive;
            }
            olderLive = null;
            newerLive = null;
        }
    }

    /** Every live thread, oldest first. */
    static Thread[] live() {
        synchronized (REGISTRY) {
            int count = 0;
            for (Thread thread = oldestLive; thread != null; thread = thread.newerLive) {
                count++;
            }
            Thread[] threads = new Thread[count];
            for (Thread thread = newestLive; thread != null; thread = thread.olderLive) {
                threads[--count] = thread;
            }
            return threads;
        }
    }

    public static native Thread currentThread();

    public static native void yield();

    public static native boolean holdsLock(Object object);

    public static void onSpinWait() {}

    public static void sleep(long millis) throws InterruptedException {
        sleep(millis, 0);
    }

    public static void sleep(long millis, int nanos) throws InterruptedException {
        sleep0(toNanos(millis, nanos));
    }

    public static void sleep(Duration duration) throws InterruptedException {
        if (!duration.isNegative()) {
            sleep0(toNanos(duration));
        }
    }

    /** Saturates, at nearly three centuries. */
    private static long toNanos(long millis, int nanos) {
        if (millis < 0) {
            throw new IllegalArgumentException("timeout value is negative");
        }
        if (nanos < 0 || nanos >= NANOS_PER_MILLI) {
            throw new IllegalArgumentException("nanosecond timeout value out of range");
        }
        return Math.min(millis, Long.MAX_VALUE / NANOS_PER_MILLI - 1) * NANOS_PER_MILLI + nanos;
    }

    private static long toNanos(Duration duration) {
        return duration.getSeconds() >= Long.MAX_VALUE / 1_000_000_000 ? Long.MAX_VALUE : duration.toNanos();
    }

    public synchronized void start() {
        if (started) {
            throw new IllegalThreadStateException();
        }
        started = true;
        register();
        try {
            start0(stackSize, daemon);
        } catch (Throwable failure) {
            unregister();
            started = false;
            throw failure;
        }
    }

    @Override
    public void run() {
        Runnable action = target;
        if (action != null) {
            action.run();
        }
    }

    /** The whole life of a started thread. */
    private void runThread() {
        try {
            run();
        } catch (Throwable uncaught) {
            dispatchUncaughtException(uncaught);
        } finally {
            exit();
        }
    }

    void dispatchUncaughtException(Throwable uncaught) {
        try {
            getUncaughtExceptionHandler().uncaughtException(this, uncaught);
        } catch (Throwable second) {
            System.err.println("\nException: " + second.getClass().getName()
                    + " thrown from the UncaughtExceptionHandler in thread \"" + name + "\"");
        }
    }

    /** Lets go of everything that a finished thread would otherwise keep alive. */
    private void exit() {
        unregister();
        target = null;
        handler = null;
        threadLocals = null;
        inheritableThreadLocals = null;
    }

    public void interrupt() {
        interrupted = true;
        interrupt0();
        Interruptible channel = blocker;
        if (channel != null && this != currentThread()) {
            channel.interrupt(this);
        }
    }

    public static boolean interrupted() {
        Thread self = currentThread();
        if (!self.interrupted) {
            return false;
        }
        self.interrupted = false;
        return true;
    }

    public boolean isInterrupted() {
        return interrupted;
    }

    /** Notes the channel that the current thread is about to block in, or null when it no longer is. */
    static void blockedOn(Interruptible channel) {
        currentThread().blocker = channel;
    }

    public final boolean isAlive() {
        return nativeId != 0;
    }

    public final void join() throws InterruptedException {
        join(0, 0);
    }

    public final void join(long millis) throws InterruptedException {
        join(millis, 0);
    }

    public final void join(long millis, int nanos) throws InterruptedException {
        awaitEnd(toNanos(millis, nanos));
    }

    public final boolean join(Duration duration) throws InterruptedException {
        if (!started) {
            throw new IllegalThreadStateException("Thread not started");
        }
        if (!duration.isNegative() && !duration.isZero()) {
            awaitEnd(toNanos(duration));
        }
        return !isAlive();
    }

    /** A limit of 0 is no limit. */
    private synchronized void awaitEnd(long limit) throws InterruptedException {
        long start = System.nanoTime();
        long left = limit;
        while (isAlive() && (limit == 0 || left > 0)) {
            wait(left / NANOS_PER_MILLI, (int) (left % NANOS_PER_MILLI));
            left = limit == 0 ? 0 : limit - (System.nanoTime() - start);
        }
    }

    final void joinUninterruptibly() {
        while (isAlive()) {
            try {
                join();
            } catch (InterruptedException ignored) {
                continue;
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

    public int countStackFrames() {
        throw new UnsupportedOperationException();
    }

    public final void checkAccess() {}

    public final int getPriority() {
        return priority;
    }

    /** The priority is recorded, but not passed to the operating system. */
    public final void setPriority(int priority) {
        if (priority < MIN_PRIORITY || priority > MAX_PRIORITY) {
            throw new IllegalArgumentException("Priority out of range: " + priority);
        }
        ThreadGroup current = getThreadGroup();
        if (current != null) {
            this.priority = Math.min(priority, current.getMaxPriority());
        }
    }

    public final String getName() {
        return name;
    }

    public final void setName(String name) {
        this.name = Checks.notNull(name, "name cannot be null");
    }

    public final ThreadGroup getThreadGroup() {
        if (started && !isAlive() && getState() == State.TERMINATED) {
            return null;
        }
        return group != null ? group : ThreadGroup.MAIN;
    }

    public final boolean isDaemon() {
        return daemon;
    }

    public final void setDaemon(boolean daemon) {
        if (isAlive()) {
            throw new IllegalThreadStateException();
        }
        this.daemon = daemon;
    }

    public final boolean isVirtual() {
        return false;
    }

    public long getId() {
        return tid;
    }

    public final long threadId() {
        return tid;
    }

    public State getState() {
        if (!isAlive()) {
            // The lock keeps out a start that is under way.
            synchronized (this) {
                if (!isAlive()) {
                    return started ? State.TERMINATED : State.NEW;
                }
            }
        }
        return State.values()[state0()];
    }

    public ClassLoader getContextClassLoader() {
        return usesSystemLoader && contextClassLoader == null ? ClassLoader.getSystemClassLoader() : contextClassLoader;
    }

    public void setContextClassLoader(ClassLoader loader) {
        contextClassLoader = loader;
        usesSystemLoader = false;
    }

    public static int activeCount() {
        return currentThread().getThreadGroup().activeCount();
    }

    public static int enumerate(Thread[] threads) {
        return currentThread().getThreadGroup().enumerate(threads);
    }

    public static void dumpStack() {
        new Exception("Stack trace").printStackTrace();
    }

    public StackTraceElement[] getStackTrace() {
        Object stack = isAlive() ? stack0() : null;
        return stack == null ? new StackTraceElement[0] : Throwable.decodeStack(stack);
    }

    public static Map<Thread, StackTraceElement[]> getAllStackTraces() {
        Map<Thread, StackTraceElement[]> traces = new HashMap<>();
        for (Thread thread : live()) {
            traces.put(thread, thread.getStackTrace());
        }
        return traces;
    }

    public static UncaughtExceptionHandler getDefaultUncaughtExceptionHandler() {
        return defaultHandler;
    }

    public static void setDefaultUncaughtExceptionHandler(UncaughtExceptionHandler handler) {
        defaultHandler = handler;
    }

    public UncaughtExceptionHandler getUncaughtExceptionHandler() {
        UncaughtExceptionHandler own = handler;
        return own != null ? own : getThreadGroup();
    }

    public void setUncaughtExceptionHandler(UncaughtExceptionHandler handler) {
        this.handler = handler;
    }

    @Override
    protected Object clone() throws CloneNotSupportedException {
        throw new CloneNotSupportedException();
    }

    @Override
    public String toString() {
        ThreadGroup current = getThreadGroup();
        return "Thread[" + name + "," + priority + "," + (current == null ? "" : current.getName()) + "]";
    }

    public static Builder.OfPlatform ofPlatform() {
        return new PlatformThreadBuilder();
    }

    public static Builder.OfVirtual ofVirtual() {
        throw new UnsupportedOperationException("Virtual threads are not supported");
    }

    public static Thread startVirtualThread(Runnable task) {
        return ofVirtual().start(task);
    }

    private static native void sleep0(long nanos) throws InterruptedException;

    /** Blocks until an unpark, an interrupt or the time limit; 0 or less is no limit. */
    static native void park0(long nanos);

    native void unpark0();

    private native void start0(long stackSize, boolean daemon);

    private native void interrupt0();

    private native int state0();

    private native Object stack0();

    /** Where a thread is in its life. */
    public enum State {
        NEW,
        RUNNABLE,
        BLOCKED,
        WAITING,
        TIMED_WAITING,
        TERMINATED
    }

    /** Told of a throwable that ends a thread. */
    public interface UncaughtExceptionHandler {
        void uncaughtException(Thread thread, Throwable uncaught);
    }

    /** Makes threads with chosen settings. */
    public interface Builder {
        Builder name(String name);

        Builder name(String prefix, long first);

        Builder inheritInheritableThreadLocals(boolean inherit);

        Builder uncaughtExceptionHandler(UncaughtExceptionHandler handler);

        Thread unstarted(Runnable task);

        Thread start(Runnable task);

        ThreadFactory factory();

        /** Makes ordinary threads. */
        interface OfPlatform extends Builder {
            @Override
            OfPlatform name(String name);

            @Override
            OfPlatform name(String prefix, long first);

            @Override
            OfPlatform inheritInheritableThreadLocals(boolean inherit);

            @Override
            OfPlatform uncaughtExceptionHandler(UncaughtExceptionHandler handler);

            OfPlatform group(ThreadGroup group);

            OfPlatform daemon(boolean on);

            default OfPlatform daemon() {
                return daemon(true);
            }

            OfPlatform priority(int priority);

            OfPlatform stackSize(long bytes);
        }

        /** Has no implementation: there are no virtual threads. */
        interface OfVirtual extends Builder {}
    }
}
