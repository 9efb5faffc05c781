package jdk.internal.misc;

/** A thread for the library's own work, which takes nothing from the thread that happens to start it. */
public final class InnocuousThread extends Thread {
    private static int count;

    private InnocuousThread(String name, Runnable task, long stackSize, int priority, ClassLoader loader) {
        super(rootGroup(), task, name, stackSize, false);
        setContextClassLoader(loader);
        if (priority >= MIN_PRIORITY) {
            setPriority(priority);
        }
    }

    private static ThreadGroup rootGroup() {
        ThreadGroup group = currentThread().getThreadGroup();
        while (group.getParent() != null) {
            group = group.getParent();
        }
        return group;
    }

    private static synchronized String numberedName() {
        return "InnocuousThread-" + ++count;
    }

    public static Thread newThread(Runnable task) {
        return newThread(numberedName(), task);
    }

    public static Thread newThread(String name, Runnable task) {
        return newThread(name, task, 0);
    }

    public static Thread newThread(String name, Runnable task, int priority) {
        return new InnocuousThread(name, task, 0, priority, ClassLoader.getSystemClassLoader());
    }

    public static Thread newSystemThread(Runnable task) {
        return newSystemThread(numberedName(), task);
    }

    public static Thread newSystemThread(String name, Runnable task) {
        return newSystemThread(name, task, 0);
    }

    public static Thread newSystemThread(String name, Runnable task, int priority) {
        return newSystemThread(name, task, 0, priority);
    }

    public static Thread newSystemThread(String name, Runnable task, long stackSize, int priority) {
        return new InnocuousThread(name, task, stackSize, priority, null);
    }

    public void eraseThreadLocals() {
        Unsafe unsafe = Unsafe.getUnsafe();
        unsafe.putReference(this, unsafe.objectFieldOffset(Thread.class, "threadLocals"), null);
        unsafe.putReference(this, unsafe.objectFieldOffset(Thread.class, "inheritableThreadLocals"), null);
    }
}
