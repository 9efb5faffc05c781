import java.io.IOException;
import support.Report;
import support.Workload;

//! d8: --min-api 28
//! skip: eager deopt: compiling this much of the library takes long, and the checked mode does it
/**
 * Times one workload in its steady state: {@code Driver array.Sieve [WARM_UP_MS [MEASURE_MS [turns]]]}.
 * With {@code turns}, it measures again for each byte of its input.
 */
public final class Driver {
    private static final int LEAST_SAMPLES = 3;
    private static final int MOST_SAMPLES = 2000;

    public static void main(String[] args) throws IOException, ReflectiveOperationException {
        Workload workload = Workload.named(args[0]);
        long warmUp = args.length > 1 ? Long.parseLong(args[1]) : 500;
        long measure = args.length > 2 ? Long.parseLong(args[2]) : 250;

        long end = System.nanoTime() + warmUp * 1_000_000;
        long result = workload.run();
        while (System.nanoTime() < end) {
            time(workload, result);
        }
        do {
            report(workload, result, measure);
        } while (args.length > 3 && System.in.read() >= 0);
    }

    private static void report(Workload workload, long result, long measure) {
        long[] nanos = new long[MOST_SAMPLES];
        int count = 0;
        long end = System.nanoTime() + measure * 1_000_000;
        while (count < LEAST_SAMPLES || count < MOST_SAMPLES && System.nanoTime() < end) {
            nanos[count++] = time(workload, result);
        }
        Report.print(result, nanos, count);
        System.out.flush();
    }

    private static long time(Workload workload, long expected) {
        long start = System.nanoTime();
        long result = workload.run();
        long nanos = System.nanoTime() - start;
        if (result != expected) {
            throw new IllegalStateException("the result changed from " + expected + " to " + result);
        }
        return nanos;
    }
}
