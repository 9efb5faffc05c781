package support;

/** Runs one job on several new threads. */
public final class Team {
    /** A thread's part, given its number. */
    public interface Part {
        long run(int member) throws InterruptedException;
    }

    private Team() {}

    /** Waits for all the parts, and returns the sum of their results. */
    public static long run(int size, Part part) {
        long[] results = new long[size];
        Thread[] threads = new Thread[size];
        for (int i = 0; i < size; i++) {
            int member = i;
            threads[i] = new Thread(() -> {
                try {
                    results[member] = part.run(member);
                } catch (InterruptedException e) {
                    throw new IllegalStateException(e);
                }
            });
            threads[i].start();
        }
        long sum = 0;
        for (int i = 0; i < size; i++) {
            try {
                threads[i].join();
            } catch (InterruptedException e) {
                throw new IllegalStateException(e);
            }
            sum += results[i];
        }
        return sum;
    }
}
