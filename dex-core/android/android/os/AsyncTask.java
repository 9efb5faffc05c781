package android.os;

import android.util.Log;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Work on a background thread, whose progress and result are sent to the main looper. */
public abstract class AsyncTask<Params, Progress, Result> {
    public static final Executor THREAD_POOL_EXECUTOR = pool(20);
    public static final Executor SERIAL_EXECUTOR = pool(1);

    public enum Status { PENDING, RUNNING, FINISHED }

    private final Handler main = new Handler(Looper.getMainLooper());
    private final FutureTask<Result> future = new FutureTask<>(this::work) {
        @Override
        protected void done() {
            if (!hasStarted) {
                main.post(() -> finish(null));
            }
        }
    };
    private volatile Params[] arguments;
    private volatile Status status = Status.PENDING;
    private volatile boolean hasStarted;
    private volatile boolean isCancelled;

    public AsyncTask() {}

    /** Its threads end when they are idle, so that they do not keep the program alive. */
    private static Executor pool(int threads) {
        ThreadPoolExecutor pool =
                new ThreadPoolExecutor(threads, threads, 100, TimeUnit.MILLISECONDS, new LinkedBlockingQueue<>());
        pool.allowCoreThreadTimeOut(true);
        return pool;
    }

    public static void execute(Runnable action) {
        SERIAL_EXECUTOR.execute(action);
    }

    protected abstract Result doInBackground(Params[] arguments);

    protected void onPreExecute() {}

    protected void onPostExecute(Result result) {}

    protected void onProgressUpdate(Progress[] values) {}

    protected void onCancelled(Result result) {
        onCancelled();
    }

    protected void onCancelled() {}

    public AsyncTask<Params, Progress, Result> execute(Params[] given) {
        return executeOnExecutor(SERIAL_EXECUTOR, given);
    }

    public AsyncTask<Params, Progress, Result> executeOnExecutor(Executor executor, Params[] given) {
        if (status != Status.PENDING) {
            throw new IllegalStateException("Cannot execute task: the task " + (status == Status.RUNNING
                    ? "is already running."
                    : "has already been executed (a task can be executed only once)"));
        }
        status = Status.RUNNING;
        onPreExecute();
        arguments = given;
        executor.execute(future);
        return this;
    }

    private Result work() {
        hasStarted = true;
        Result result;
        try {
            result = doInBackground(arguments);
        } catch (RuntimeException | Error e) {
            isCancelled = true;
            Log.e("AsyncTask", "An error occurred while executing doInBackground()", e);
            main.post(() -> finish(null));
            throw e;
        }
        main.post(() -> finish(result));
        return result;
    }

    private void finish(Result result) {
        if (isCancelled) {
            onCancelled(result);
        } else {
            onPostExecute(result);
        }
        status = Status.FINISHED;
    }

    protected void publishProgress(Progress[] values) {
        if (!isCancelled) {
            main.post(() -> onProgressUpdate(values));
        }
    }

    public Status getStatus() {
        return status;
    }

    public boolean isCancelled() {
        return isCancelled;
    }

    public boolean cancel(boolean interrupts) {
        isCancelled = true;
        return future.cancel(interrupts);
    }

    public Result get() throws InterruptedException, ExecutionException {
        return future.get();
    }

    public Result get(long limit, TimeUnit unit) throws InterruptedException, ExecutionException, TimeoutException {
        return future.get(limit, unit);
    }
}
