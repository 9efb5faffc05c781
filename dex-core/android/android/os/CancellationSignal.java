package android.os;

/** Tells some work to stop. */
public final class CancellationSignal {
    public interface OnCancelListener {
        void onCancel();
    }

    private boolean isCanceled;
    private OnCancelListener listener;

    public CancellationSignal() {}

    public synchronized boolean isCanceled() {
        return isCanceled;
    }

    public void throwIfCanceled() {
        if (isCanceled()) {
            throw new OperationCanceledException("The operation has been canceled.");
        }
    }

    public void cancel() {
        OnCancelListener toTell;
        synchronized (this) {
            toTell = isCanceled ? null : listener;
            isCanceled = true;
        }
        if (toTell != null) {
            toTell.onCancel();
        }
    }

    public void setOnCancelListener(OnCancelListener newListener) {
        boolean isLate;
        synchronized (this) {
            isLate = isCanceled && newListener != null && newListener != listener;
            listener = newListener;
        }
        if (isLate) {
            newListener.onCancel();
        }
    }
}
