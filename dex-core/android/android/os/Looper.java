package android.os;

import android.util.Printer;

/**
 * Handles a thread's messages.
 *
 * <p>As in an app, the main thread has a looper from the start. As in a program that {@code app_process} starts, it may
 * also prepare one, once.
 */
public final class Looper {
    /** The first thread that the VM makes. */
    static final long MAIN_THREAD_ID = 1;

    private static final ThreadLocal<Looper> PREPARED = new ThreadLocal<>();
    private static final Looper MAIN = new Looper(mainThread());

    private final MessageQueue queue = new MessageQueue();
    private final Thread thread;
    private volatile Printer log;

    private Looper(Thread thread) {
        this.thread = thread;
    }

    /** If the main thread has ended, one that was never started takes its place. */
    private static Thread mainThread() {
        if (Thread.currentThread().threadId() == MAIN_THREAD_ID) {
            return Thread.currentThread();
        }
        for (Thread thread : Thread.getAllStackTraces().keySet()) {
            if (thread.threadId() == MAIN_THREAD_ID) {
                return thread;
            }
        }
        return new Thread("main");
    }

    public static void prepare() {
        adopt(new Looper(Thread.currentThread()));
    }

    public static void prepareMainLooper() {
        if (!MAIN.isCurrentThread()) {
            throw new IllegalStateException("The main Looper has already been prepared.");
        }
        adopt(MAIN);
    }

    private static void adopt(Looper looper) {
        if (PREPARED.get() != null) {
            throw new RuntimeException("Only one Looper may be created per thread");
        }
        PREPARED.set(looper);
    }

    public static Looper getMainLooper() {
        return MAIN;
    }

    public static Looper myLooper() {
        Looper prepared = PREPARED.get();
        return prepared == null && MAIN.isCurrentThread() ? MAIN : prepared;
    }

    public static MessageQueue myQueue() {
        return myLooper().queue;
    }

    public static void loop() {
        Looper looper = myLooper();
        if (looper == null) {
            throw new RuntimeException("No Looper; Looper.prepare() wasn't called on this thread.");
        }
        for (Message message = looper.queue.next(); message != null; message = looper.queue.next()) {
            looper.dispatch(message);
        }
    }

    private void dispatch(Message message) {
        Printer printer = log;
        if (printer != null) {
            printer.println(">>>>> Dispatching to " + message.target + ' ' + message.callback + ": " + message.what);
        }
        message.target.dispatchMessage(message);
        if (printer != null) {
            printer.println("<<<<< Finished to " + message.target + ' ' + message.callback);
        }
        message.wipe();
    }

    public void setMessageLogging(Printer printer) {
        log = printer;
    }

    public boolean isCurrentThread() {
        return Thread.currentThread() == thread;
    }

    public Thread getThread() {
        return thread;
    }

    public MessageQueue getQueue() {
        return queue;
    }

    public void quit() {
        quit(false);
    }

    public void quitSafely() {
        quit(true);
    }

    private void quit(boolean handlesDueMessages) {
        if (this == MAIN) {
            throw new IllegalStateException("Main thread not allowed to quit.");
        }
        queue.quit(handlesDueMessages);
    }

    @Override
    public String toString() {
        String identity = Integer.toHexString(System.identityHashCode(this));
        return "Looper (" + thread.getName() + ", tid " + thread.threadId() + ") {" + identity + '}';
    }
}
