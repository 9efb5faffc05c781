package array;

import support.Random;
import support.Workload;

/** Dot products of integer and floating-point vectors. */
public final class DotProduct implements Workload {
    private static final int N = 2000;
    private final int[] a = new Random(11).ints(N, 1000);
    private final int[] b = new Random(12).ints(N, 1000);
    private final double[] x = new Random(13).doubles(N);
    private final double[] y = new Random(14).doubles(N);

    static int dot(int[] a, int[] b, int n) {
        int sum = 0;
        for (int i = 0; i < n; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    static double dot(double[] x, double[] y, int n) {
        double sum = 0;
        for (int i = 0; i < n; i++) {
            sum += x[i] * y[i];
        }
        return sum;
    }

    @Override
    public long run() {
        long hash = 0;
        for (int i = 0; i < 600; i++) {
            hash = hash * 31 + dot(a, b, N - i);
        }
        for (int i = 0; i < 150; i++) {
            hash = hash * 31 + Double.doubleToLongBits(dot(x, y, N - i));
        }
        return hash;
    }
}
