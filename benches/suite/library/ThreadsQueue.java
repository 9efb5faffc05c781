package library;

import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import support.Team;
import support.Workload;

/** A pipeline of three threads, joined by blocking queues: ReentrantLock, its conditions, and parking. */
public final class ThreadsQueue implements Workload {
    private final BlockingQueue<Integer> first = new ArrayBlockingQueue<>(64);
    private final BlockingQueue<Integer> second = new LinkedBlockingQueue<>(256);

    @Override
    public long run() {
        return Team.run(3, stage -> {
            long sum = 0;
            for (int i = 0; i < 4000; i++) {
                switch (stage) {
                    case 0 -> first.put(i);
                    case 1 -> second.put(3 * first.take());
                    default -> sum += second.take();
                }
            }
            return sum;
        });
    }
}
