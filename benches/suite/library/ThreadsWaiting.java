package library;

import support.Team;
import support.Workload;

/** Two producers and two consumers share a short buffer, by wait and notifyAll. */
public final class ThreadsWaiting implements Workload {
    private final int[] slots = new int[16];
    private int filled;

    private synchronized int put(int value) throws InterruptedException {
        while (filled == slots.length) {
            wait();
        }
        slots[filled++] = value;
        notifyAll();
        return 0;
    }

    private synchronized int take() throws InterruptedException {
        while (filled == 0) {
            wait();
        }
        notifyAll();
        return slots[--filled];
    }

    @Override
    public long run() {
        return Team.run(4, member -> {
            long sum = 0;
            for (int i = 0; i < 1000; i++) {
                sum += member < 2 ? put(i) : take();
            }
            return sum;
        });
    }
}
