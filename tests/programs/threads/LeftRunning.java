import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;

/** Leaves every kind of thread running, and a heap in use. tests/many_vms.rs checks that dropping a VM ends it all. */
public class LeftRunning {
    static final Object LOCK = new Object();
    static Object[] kept;

    @Override
    protected void finalize() {
        kept = null;
    }

    static void startDaemon(Runnable task) {
        Thread thread = new Thread(task);
        thread.setDaemon(true);
        thread.start();
    }

    static int sum(int[] values) {
        int sum = 0;
        for (int i = 0; i < values.length; i++) {
            sum += values[i] + i;
        }
        return sum;
    }

    public static int work(int length) {
        Runnable sleeper = () -> {
            synchronized (LOCK) {
                try {
                    Thread.sleep(Long.MAX_VALUE);
                } catch (InterruptedException e) {
                    throw new AssertionError(e);
                }
            }
        };
        startDaemon(sleeper);
        startDaemon(sleeper);
        kept = new Object[] {new LeftRunning(), new WeakReference<>(LOCK, new ReferenceQueue<>()), new byte[1 << 20].clone()};
        System.gc();
        for (int i = 0; i < 40; i++) {
            System.out.print('.');
        }
        return sum(new int[length]);
    }

    public static void main(String[] args) {
        System.out.println(work(1000));
    }
}
