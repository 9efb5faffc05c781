package scaling;

import array.Sha256;
import support.Report;
import support.Workload;

/** Times a fixed amount of independent work, shared among the given number of threads. */
public final class Threads {
    private static final int RUNS = 120;

    public static void main(String[] args) throws InterruptedException {
        int count = Integer.parseInt(args[0]);
        Workload[] workloads = new Workload[count];
        for (int i = 0; i < count; i++) {
            workloads[i] = new Sha256();
        }
        long[] sums = new long[count];
        long[] nanos = new long[7];
        for (int sample = 0; sample < nanos.length; sample++) {
            long start = System.nanoTime();
            Thread[] threads = new Thread[count];
            for (int i = 0; i < count; i++) {
                int index = i;
                threads[i] = new Thread(() -> {
                    for (int run = 0; run < RUNS / count; run++) {
                        sums[index] += workloads[index].run();
                    }
                });
                threads[i].start();
            }
            for (Thread thread : threads) {
                thread.join();
            }
            nanos[sample] = System.nanoTime() - start;
        }
        long total = 0;
        for (long sum : sums) {
            total += sum;
        }
        Report.print(total, nanos, nanos.length);
    }
}
