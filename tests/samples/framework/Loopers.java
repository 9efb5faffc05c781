import android.os.*;
import java.util.ArrayList;
import java.util.List;

public class Loopers extends Checks {
    static final Handler MAIN = new Handler(Looper.getMainLooper());

    static int run() throws Exception {
        check("true true", Looper.myLooper() == MAIN.getLooper(), MAIN.getLooper().getThread() == Thread.currentThread());
        fails("IllegalStateException: Main thread not allowed to quit.", () -> { Looper.getMainLooper().quit(); return null; });

        HandlerThread thread = new HandlerThread("worker");
        thread.start();
        List<Object> seen = new ArrayList<>();
        Handler handler = new Handler(thread.getLooper(), message -> seen.add(message.what));
        ConditionVariable hasStarted = new ConditionVariable();
        ConditionVariable mayGoOn = new ConditionVariable();
        handler.post(() -> { hasStarted.open(); mayGoOn.block(); });
        hasStarted.block();
        long now = SystemClock.uptimeMillis();
        handler.sendEmptyMessageAtTime(3, now + 20);
        handler.sendEmptyMessageAtTime(1, now);
        handler.sendEmptyMessageAtTime(2, now);
        handler.sendEmptyMessageAtTime(9, now);
        handler.sendEmptyMessageDelayed(8, 1_000_000);
        handler.postAtFrontOfQueue(() -> seen.add(Thread.currentThread().getName()));
        handler.postAtTime(thread::quitSafely, now + 20);
        handler.removeMessages(9);
        check("true false", handler.hasMessages(8), handler.hasMessages(9));
        mayGoOn.open();
        thread.join();
        check("[worker, 1, 2, 3] false", seen, handler.sendEmptyMessage(4));

        Thread bare = new Thread(() -> fails("RuntimeException: Can't create handler inside thread", Handler::new));
        bare.start();
        bare.join();

        MAIN.post(() -> { throw new IllegalStateException("ran"); });
        fails("IllegalStateException: ran", () -> { Looper.loop(); return null; });
        return count;
    }
}
