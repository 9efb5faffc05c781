package android.os;

/** A thread that runs a looper. */
public class HandlerThread extends Thread {
    private final int niceness;
    private final ConditionVariable isPrepared = new ConditionVariable();
    private volatile Looper looper;

    public HandlerThread(String name) {
        this(name, Process.THREAD_PRIORITY_DEFAULT);
    }

    public HandlerThread(String name, int priority) {
        super(name);
        niceness = priority;
    }

    protected void onLooperPrepared() {}

    @Override
    public void run() {
        Looper.prepare();
        looper = Looper.myLooper();
        isPrepared.open();
        Process.setThreadPriority(niceness);
        onLooperPrepared();
        Looper.loop();
    }

    /** Waits for the looper; null if the thread is not running. */
    public Looper getLooper() {
        while (isAlive()) {
            // A subclass's `run` may end without ever preparing one.
            if (isPrepared.block(100)) {
                return looper;
            }
        }
        return null;
    }

    public boolean quit() {
        Looper running = getLooper();
        if (running != null) {
            running.quit();
        }
        return running != null;
    }

    public boolean quitSafely() {
        Looper running = getLooper();
        if (running != null) {
            running.quitSafely();
        }
        return running != null;
    }

    public int getThreadId() {
        return isAlive() ? Process.tidOf(this) : -1;
    }
}
