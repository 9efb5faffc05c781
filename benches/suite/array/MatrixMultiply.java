package array;

import support.Random;
import support.Workload;

/** The textbook product of two dense matrices. */
public final class MatrixMultiply implements Workload {
    private static final int N = 100;
    private final double[][] a = new Random(1).matrix(N);
    private final double[][] b = new Random(2).matrix(N);
    private final double[][] c = new double[N][N];

    static void multiply(double[][] a, double[][] b, double[][] c) {
        for (int i = 0; i < a.length; i++) {
            for (int j = 0; j < b[0].length; j++) {
                double sum = 0;
                for (int k = 0; k < b.length; k++) {
                    sum += a[i][k] * b[k][j];
                }
                c[i][j] = sum;
            }
        }
    }

    @Override
    public long run() {
        multiply(a, b, c);
        double sum = 0;
        for (int i = 0; i < N; i++) {
            sum += c[i][i * 7 % N];
        }
        return Double.doubleToLongBits(sum);
    }
}
