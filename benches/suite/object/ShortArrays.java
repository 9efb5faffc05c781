package object;

import support.Workload;

/** Small arrays that live for a few iterations. */
public final class ShortArrays implements Workload {
    private final int[][] recent = new int[64][];

    @Override
    public long run() {
        for (int i = 0; i < recent.length; i++) {
            recent[i] = new int[1];
        }
        long sum = 0;
        for (int i = 0; i < 50_000; i++) {
            int[] values = new int[4 + (i & 31)];
            values[0] = i;
            values[values.length - 1] = i >> 1;
            int[] old = recent[i & 63];
            sum += old[0] + old[old.length - 1];
            recent[i & 63] = values;
        }
        return sum;
    }
}
