package array;

import support.Random;
import support.Workload;

/** A sparse matrix, in compressed rows, times a vector. */
public final class SparseMatrix implements Workload {
    private static final int N = 4000;
    private final int[] starts = new int[N + 1];
    private final int[] columns;
    private final double[] values;
    private final double[] x = new Random(6).doubles(N);
    private final double[] y = new double[N];

    public SparseMatrix() {
        Random random = new Random(7);
        for (int row = 0; row < N; row++) {
            starts[row + 1] = starts[row] + 8 + random.below(8);
        }
        columns = random.ints(starts[N], N);
        values = random.doubles(starts[N]);
    }

    private void multiply() {
        for (int row = 0; row < N; row++) {
            double sum = 0;
            for (int i = starts[row]; i < starts[row + 1]; i++) {
                sum += values[i] * x[columns[i]];
            }
            y[row] = sum;
        }
    }

    @Override
    public long run() {
        double sum = 0;
        for (int i = 0; i < 12; i++) {
            multiply();
            sum += y[i * 331];
        }
        return Double.doubleToLongBits(sum);
    }
}
