package library;

import support.Random;
import support.Workload;

/** Prints and parses integers and floating-point numbers. */
public final class NumberText implements Workload {
    private final int[] numbers = new Random(1).ints(100, 10_000_000);

    @Override
    public long run() {
        long sum = 0;
        for (int number : numbers) {
            sum += Long.parseLong(Long.toString(1009L * number));
            sum += (long) Double.parseDouble(Double.toString(number / 100.0));
        }
        return sum;
    }
}
