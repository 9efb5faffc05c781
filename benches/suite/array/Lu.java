package array;

import support.Random;
import support.Workload;

/** LU decomposition with partial pivoting. */
public final class Lu implements Workload {
    private static final int N = 160;
    private final double[][] input = new Random(3).matrix(N);
    private final double[][] work = new double[N][N];

    static void decompose(double[][] m) {
        int n = m.length;
        for (int column = 0; column < n; column++) {
            int best = column;
            for (int row = column + 1; row < n; row++) {
                if (Math.abs(m[row][column]) > Math.abs(m[best][column])) {
                    best = row;
                }
            }
            double[] pivot = m[best];
            m[best] = m[column];
            m[column] = pivot;
            for (int row = column + 1; row < n; row++) {
                double[] target = m[row];
                double factor = target[column] /= pivot[column];
                for (int k = column + 1; k < n; k++) {
                    target[k] -= factor * pivot[k];
                }
            }
        }
    }

    @Override
    public long run() {
        for (int i = 0; i < N; i++) {
            System.arraycopy(input[i], 0, work[i], 0, N);
        }
        decompose(work);
        double trace = 0;
        for (int i = 0; i < N; i++) {
            trace += work[i][i];
        }
        return Double.doubleToLongBits(trace);
    }
}
