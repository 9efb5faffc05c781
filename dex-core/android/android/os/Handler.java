package android.os;

import java.util.Objects;

/** Sends messages and actions to a looper, and handles them on its thread. */
public class Handler {
    public interface Callback {
        /** Returns whether the handler's own method is to be skipped. */
        boolean handleMessage(Message message);
    }

    private final Looper looper;
    private final Callback callback;
    private boolean isAsynchronous;

    public Handler() {
        this(currentLooper(), null);
    }

    public Handler(Callback callback) {
        this(currentLooper(), callback);
    }

    public Handler(Looper looper) {
        this(looper, null);
    }

    public Handler(Looper looper, Callback callback) {
        this.looper = Objects.requireNonNull(looper, "looper must not be null");
        this.callback = callback;
    }

    private static Looper currentLooper() {
        Looper looper = Looper.myLooper();
        if (looper == null) {
            throw new RuntimeException("Can't create handler inside thread " + Thread.currentThread()
                    + " that has not called Looper.prepare()");
        }
        return looper;
    }

    public static Handler createAsync(Looper looper) {
        return createAsync(looper, null);
    }

    public static Handler createAsync(Looper looper, Callback callback) {
        Handler handler = new Handler(looper, callback);
        handler.isAsynchronous = true;
        return handler;
    }

    public final Looper getLooper() {
        return looper;
    }

    public void handleMessage(Message message) {}

    public void dispatchMessage(Message message) {
        if (message.callback != null) {
            message.callback.run();
        } else if (callback == null || !callback.handleMessage(message)) {
            handleMessage(message);
        }
    }

    public String getMessageName(Message message) {
        return message.callback != null ? message.callback.getClass().getName() : "0x" + Integer.toHexString(message.what);
    }

    public Message obtainMessage() {
        return Message.obtain(this);
    }

    public Message obtainMessage(int what) {
        return Message.obtain(this, what);
    }

    public Message obtainMessage(int what, Object obj) {
        return Message.obtain(this, what, obj);
    }

    public Message obtainMessage(int what, int arg1, int arg2) {
        return Message.obtain(this, what, arg1, arg2);
    }

    public Message obtainMessage(int what, int arg1, int arg2, Object obj) {
        return Message.obtain(this, what, arg1, arg2, obj);
    }

    private Message running(Runnable action, Object token) {
        Message message = Message.obtain(this, action);
        message.obj = token;
        return message;
    }

    public boolean post(Runnable action) {
        return postDelayed(action, 0);
    }

    public boolean postDelayed(Runnable action, long delay) {
        return postDelayed(action, null, delay);
    }

    public boolean postDelayed(Runnable action, Object token, long delay) {
        return sendMessageDelayed(running(action, token), delay);
    }

    public boolean postAtTime(Runnable action, long uptime) {
        return postAtTime(action, null, uptime);
    }

    public boolean postAtTime(Runnable action, Object token, long uptime) {
        return sendMessageAtTime(running(action, token), uptime);
    }

    public boolean postAtFrontOfQueue(Runnable action) {
        return sendMessageAtFrontOfQueue(running(action, null));
    }

    public boolean sendEmptyMessage(int what) {
        return sendEmptyMessageDelayed(what, 0);
    }

    public boolean sendEmptyMessageDelayed(int what, long delay) {
        return sendMessageDelayed(obtainMessage(what), delay);
    }

    public boolean sendEmptyMessageAtTime(int what, long uptime) {
        return sendMessageAtTime(obtainMessage(what), uptime);
    }

    public boolean sendMessage(Message message) {
        return sendMessageDelayed(message, 0);
    }

    public boolean sendMessageDelayed(Message message, long delay) {
        return sendMessageAtTime(message, SystemClock.uptimeMillis() + Math.max(0, delay));
    }

    public boolean sendMessageAtTime(Message message, long uptime) {
        return enqueue(message, uptime);
    }

    public boolean sendMessageAtFrontOfQueue(Message message) {
        return enqueue(message, 0);
    }

    private boolean enqueue(Message message, long uptime) {
        message.target = this;
        if (isAsynchronous) {
            message.setAsynchronous(true);
        }
        return looper.getQueue().add(message, uptime);
    }

    /** A null token stands for any. */
    private boolean isOwn(Message message, Object token) {
        return message.target == this && (token == null || message.obj == token);
    }

    public boolean hasMessages(int what) {
        return hasMessages(what, null);
    }

    public boolean hasMessages(int what, Object token) {
        return looper.getQueue().has(message -> isOwn(message, token) && message.what == what);
    }

    public boolean hasCallbacks(Runnable action) {
        return looper.getQueue().has(message -> isOwn(message, null) && message.callback == action);
    }

    public void removeMessages(int what) {
        removeMessages(what, null);
    }

    public void removeMessages(int what, Object token) {
        looper.getQueue().remove(message -> isOwn(message, token) && message.what == what);
    }

    public void removeCallbacks(Runnable action) {
        removeCallbacks(action, null);
    }

    public void removeCallbacks(Runnable action, Object token) {
        if (action != null) {
            looper.getQueue().remove(message -> isOwn(message, token) && message.callback == action);
        }
    }

    public void removeCallbacksAndMessages(Object token) {
        looper.getQueue().remove(message -> isOwn(message, token));
    }

    @Override
    public String toString() {
        return "Handler (" + getClass().getName() + ") {" + Integer.toHexString(System.identityHashCode(this)) + '}';
    }
}
