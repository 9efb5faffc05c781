package array;

import support.Random;
import support.Workload;

/** Adds a multiple of one vector to another. */
public final class Axpy implements Workload {
    private static final int N = 2000;
    private final float[] x = new float[N];
    private final float[] y = new float[N];

    public Axpy() {
        Random random = new Random(15);
        for (int i = 0; i < N; i++) {
            x[i] = random.below(1000) / 7f;
        }
    }

    static void axpy(float a, float[] x, float[] y) {
        for (int i = 0; i < x.length; i++) {
            y[i] += a * x[i];
        }
    }

    @Override
    public long run() {
        System.arraycopy(x, 0, y, 0, N);
        for (int i = 1; i <= 1000; i++) {
            axpy(1f / i, x, y);
        }
        return Float.floatToIntBits(y[0] + y[N / 2] + y[N - 1]);
    }
}
