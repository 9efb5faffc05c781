package array;

import support.Random;
import support.Workload;

/** Running totals, and queries of ranges over them. */
public final class PrefixSum implements Workload {
    private final int[] values = new Random(10).ints(20_000, 1000);
    private final long[] totals = new long[values.length + 1];

    static void accumulate(int[] values, long[] totals) {
        for (int i = 0; i < values.length; i++) {
            totals[i + 1] = totals[i] + values[i];
        }
    }

    static long bestWindow(long[] totals, int width) {
        long best = 0;
        for (int i = width; i < totals.length; i++) {
            best = Math.max(best, totals[i] - totals[i - width]);
        }
        return best;
    }

    @Override
    public long run() {
        long sum = 0;
        for (int width = 1; width <= 20; width++) {
            accumulate(values, totals);
            sum += bestWindow(totals, width * 10);
        }
        return sum;
    }
}
