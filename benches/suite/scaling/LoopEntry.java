package scaling;

import support.Random;
import support.Report;

/** Times the same loop in one long call ({@code osr}), or in many short ones ({@code call}). */
public final class LoopEntry {
    private static final int ROUNDS = 40_000;
    private static final int SAMPLES = 400;

    private static long smooth(int[] in, int[] out, int from, int to, long[] stamps) {
        long sum = 0;
        for (int round = from; round < to; round++) {
            if (round % (ROUNDS / SAMPLES) == 0) {
                stamps[round / (ROUNDS / SAMPLES)] = System.nanoTime();
            }
            for (int i = 1; i < in.length - 1; i++) {
                out[i] = (in[i - 1] + 2 * in[i] + in[i + 1] + round) >> 2;
                sum += out[i];
            }
        }
        return sum;
    }

    public static void main(String[] args) {
        int[] in = new Random(1).ints(6000, 1000);
        int[] out = new int[in.length];
        long[] stamps = new long[SAMPLES];
        int step = args[0].equals("osr") ? ROUNDS : 10;
        long sum = 0;
        for (int round = 0; round < ROUNDS; round += step) {
            sum += smooth(in, out, round, round + step, stamps);
        }
        long[] nanos = new long[SAMPLES / 2];
        for (int i = 0; i < nanos.length; i++) {
            nanos[i] = stamps[SAMPLES - 1 - i] - stamps[SAMPLES - 2 - i];
        }
        Report.print(sum, nanos, nanos.length);
    }
}
