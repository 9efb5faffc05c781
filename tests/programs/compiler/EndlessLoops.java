/** A loop that may never end keeps its poll, in every copy. Without it, the collection would wait for ever. */
public class EndlessLoops {
    static volatile int started;
    static int total;

    static int zeroStep(int[] values, int step) {
        int sum = 0;
        for (int i = 0; i < values.length; i += step) sum += values[i];
        return sum;
    }

    static int upToMax(int first, int last) {
        int sum = 0;
        for (int i = first; i <= last; i++) sum = sum * 3 + (i ^ sum >>> 3);
        return sum;
    }

    /** This one is vectorised, where the others are unrolled. */
    static int sumUpToMax(int first, int last) {
        int sum = 0;
        for (int i = first; i <= last; i++) sum += i;
        return sum;
    }

    static int downToMin(int first, int last) {
        int sum = 0;
        for (int i = first; i >= last; i--) sum += i;
        return sum;
    }

    /** With an odd length, the counter steps over it and wraps. */
    static int steppingOver(int[] values) {
        int sum = 0;
        for (int i = 0; i != values.length; i += 2) sum += i;
        return sum;
    }

    /** The counter has few values, but does not move. */
    static int standingStill(int step) {
        int sum = 0;
        for (int i = 0; i < 100; i += step & 3) sum += i;
        return sum;
    }

    static int run(int kind, int[] even, boolean endless) {
        switch (kind) {
            case 0: return zeroStep(even, endless ? 0 : 2);
            case 1: return upToMax(Integer.MAX_VALUE - 102, Integer.MAX_VALUE - (endless ? 0 : 2));
            case 2: return sumUpToMax(Integer.MAX_VALUE - 102, Integer.MAX_VALUE - (endless ? 0 : 2));
            case 3: return downToMin(Integer.MIN_VALUE + 102, Integer.MIN_VALUE + (endless ? 0 : 2));
            case 4: return steppingOver(endless ? new int[63] : even);
            default: return standingStill(endless ? 4 : 1);
        }
    }

    public static void main(String[] args) throws Exception {
        int[] even = new int[64];
        for (int i = 0; i < 6 * 200; i++) total += run(i % 6, even, false);
        System.out.println(total);
        for (int i = 0; i < 6; i++) {
            int kind = i;
            Thread worker = new Thread(() -> {
                started++;
                total += run(kind, even, true);
            });
            worker.setDaemon(true);
            worker.start();
            while (started <= kind) Thread.sleep(1);
        }
        // Long enough for a loop that has deoptimised to be compiled again.
        Thread.sleep(300);
        System.gc();
        System.out.println("done");
    }
}
