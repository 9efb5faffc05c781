package library;

import support.Team;
import support.Workload;

/** Eight threads count under one monitor. */
public final class ThreadsMonitor implements Workload {
    private long count;

    private synchronized void add(int amount) {
        count += amount;
    }

    @Override
    public long run() {
        count = 0;
        Team.run(8, member -> {
            for (int i = 0; i < 30_000; i++) {
                add(member);
            }
            return 0;
        });
        return count;
    }
}
