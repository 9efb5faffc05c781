package support;

/** The line that {@code cargo xtask bench} reads. */
public final class Report {
    private Report() {}

    /** Prints the checksum, and the median and least of the first {@code count} times, which it sorts. */
    public static void print(long result, long[] nanos, int count) {
        for (int i = 1; i < count; i++) {
            long time = nanos[i];
            int j = i;
            for (; j > 0 && nanos[j - 1] > time; j--) {
                nanos[j] = nanos[j - 1];
            }
            nanos[j] = time;
        }
        System.out.println("result=" + result + " median_ns=" + nanos[count / 2] + " least_ns=" + nanos[0]
            + " samples=" + count);
    }
}
