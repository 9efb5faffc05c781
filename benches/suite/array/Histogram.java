package array;

import support.Random;
import support.Workload;

/** Counts the values of bytes. */
public final class Histogram implements Workload {
    private final byte[] data = new Random(9).bytes(100_000);

    static void count(byte[] data, int[] counts) {
        for (byte value : data) {
            counts[value & 0xff]++;
        }
    }

    @Override
    public long run() {
        int[] counts = new int[256];
        for (int i = 0; i < 10; i++) {
            count(data, counts);
        }
        long hash = 0;
        for (int count : counts) {
            hash = hash * 31 + count;
        }
        return hash;
    }
}
