//! skip: interp-gc jit-gc: copying so much at every allocation is slow
//> grew true
//> shrank true
/** The heap grows with what is live, and is small again once that has gone. */
public class Shrinking {
    static long[][] kept;

    public static void main(String[] args) {
        Runtime runtime = Runtime.getRuntime();
        long start = runtime.totalMemory();
        kept = new long[2000][];
        for (int i = 0; i < kept.length; i++) {
            kept[i] = new long[8000];
        }
        System.out.println("grew " + (runtime.totalMemory() >= 128_000_000));
        kept = null;
        System.gc();
        System.out.println("shrank " + (runtime.totalMemory() < 2 * start));
    }
}
