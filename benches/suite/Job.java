import support.Workload;

/** Runs workloads a fixed number of times from cold, and prints their results: {@code Job COUNT array.Sieve...}. */
public final class Job {
    public static void main(String[] args) throws ReflectiveOperationException {
        int count = Integer.parseInt(args[0]);
        for (int i = 1; i < args.length; i++) {
            System.out.println(args[i] + " " + repeat(Workload.named(args[i]), count));
        }
    }

    static long repeat(Workload workload, int count) {
        long sum = 0;
        for (int i = 0; i < count; i++) {
            sum += workload.run();
        }
        return sum;
    }
}
