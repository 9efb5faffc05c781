/** Volatile accesses are never hoisted, torn or reordered, and a loop with no calls lets a collection through. */
public class Volatiles {
    static final int ROUNDS = 200_000;

    static volatile boolean stop;
    static volatile long wide;
    static volatile int published;
    static int payload;
    static volatile int left;
    static volatile int right;

    static void together(Runnable other, Runnable own) throws InterruptedException {
        Thread thread = new Thread(other);
        thread.start();
        own.run();
        thread.join();
    }

    public static void main(String[] args) throws Exception {
        int[] faults = new int[1];
        together(() -> {
            while (!stop) {
                long value = wide;
                int seen = published;
                faults[0] += (int) value != (int) (value >> 32) || payload < seen ? 1 : 0;
            }
        }, () -> {
            for (int i = 1; i <= ROUNDS; i++) {
                wide = i * 0x1_0000_0001L;
                payload = i;
                published = i;
            }
            System.gc();
            stop = true;
        });
        System.out.println(faults[0]);

        // Each thread writes its counter and then reads the other's. In any one order of all those accesses, a write
        // that a read missed comes after it, so the read that follows that write cannot miss in turn.
        int[] leftSaw = new int[ROUNDS + 2];
        int[] rightSaw = new int[ROUNDS + 2];
        together(() -> {
            for (int i = 1; i <= ROUNDS; i++) {
                left = i;
                leftSaw[i] = right;
            }
        }, () -> {
            for (int i = 1; i <= ROUNDS; i++) {
                right = i;
                rightSaw[i] = left;
            }
        });
        int reordered = 0;
        for (int i = 1; i <= ROUNDS; i++) {
            int missed = leftSaw[i] + 1;
            reordered += missed <= ROUNDS && rightSaw[missed] < i ? 1 : 0;
        }
        System.out.println(reordered);
    }
}
