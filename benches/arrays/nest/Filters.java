package nest;

import support.Random;
import support.Workload;

/** Filters and stencils. */
public final class Filters {
    private Filters() {}

    /** A filter with a finite response. */
    public static class Fir implements Workload {
        private final int n;
        private final float[] in;
        private final float[] taps;
        private final float[] out;

        public Fir() {
            this(8000);
        }

        Fir(int n) {
            this.n = n;
            in = Data.floats(1, n + 32);
            taps = Data.floats(2, 32);
            out = new float[n];
        }

        static void filter(float[] in, float[] taps, float[] out, int count, int n) {
            for (int i = 0; i < n; i++) {
                float sum = 0;
                for (int k = 0; k < count; k++) {
                    sum += taps[k] * in[i + count - k];
                }
                out[i] = sum;
            }
        }

        @Override
        public long run() {
            filter(in, taps, out, taps.length, n);
            return Data.sum(out);
        }
    }

    /** Convolves an image with a square of weights. */
    public static class Convolution implements Workload {
        private final int n;
        private final int[] in;
        private final int[] weights;
        private final int[] out;
        private final int size;

        public Convolution() {
            this(128);
        }

        Convolution(int n) {
            this.n = n;
            in = new Random(1).ints(n * n, 256);
            weights = new Random(2).ints(25, 9);
            out = new int[n * n];
            size = 5;
        }

        static void convolve(int[] in, int[] weights, int[] out, int size, int n) {
            for (int y = 0; y <= n - size; y++) {
                for (int x = 0; x <= n - size; x++) {
                    int sum = 0;
                    for (int v = 0; v < size; v++) {
                        for (int u = 0; u < size; u++) {
                            sum += in[(y + v) * n + x + u] * weights[v * size + u];
                        }
                    }
                    out[y * n + x] = sum >> 4;
                }
            }
        }

        @Override
        public long run() {
            convolve(in, weights, out, size, n);
            return Data.sum(out);
        }
    }

    /** A stencil of five points. */
    public static class Jacobi implements Workload {
        private final int n;
        private final double[][] a;
        private final double[][] b;

        public Jacobi() {
            this(200);
        }

        Jacobi(int n) {
            this.n = n;
            a = Data.matrix(1, n, n);
            b = Data.matrix(2, n, n);
        }

        static void step(double[][] a, double[][] b, int n) {
            for (int i = 1; i < n - 1; i++) {
                for (int j = 1; j < n - 1; j++) {
                    b[i][j] = 0.2 * (a[i][j] + a[i][j - 1] + a[i][j + 1] + a[i + 1][j] + a[i - 1][j]);
                }
            }
        }

        @Override
        public long run() {
            step(a, b, n);
            return Data.sum(b);
        }
    }

    /** The same, outside the cache. */
    public static class JacobiLarge extends Jacobi {
        public JacobiLarge() {
            super(1200);
        }
    }

    /** A stencil in place, each point of which waits for the one before. */
    public static class Seidel implements Workload {
        private final int n;
        private final double[][] a;
        private final double[][] work;

        public Seidel() {
            this(150);
        }

        Seidel(int n) {
            this.n = n;
            a = Data.matrix(1, n, n);
            work = new double[n][n];
        }

        static void sweep(double[][] a, int n) {
            for (int i = 1; i < n - 1; i++) {
                for (int j = 1; j < n - 1; j++) {
                    a[i][j] = (a[i - 1][j] + a[i][j - 1] + a[i][j] + a[i][j + 1] + a[i + 1][j]) / 5;
                }
            }
        }

        @Override
        public long run() {
            Data.copy(a, work, n);
            sweep(work, n);
            return Data.sum(work);
        }
    }

    /** A filter along each row that feeds on its own output. */
    public static class Recursive implements Workload {
        private final int n;
        private final double[][] a;
        private final double[][] b;

        public Recursive() {
            this(200);
        }

        Recursive(int n) {
            this.n = n;
            a = Data.matrix(1, n, n);
            b = Data.matrix(2, n, n);
        }

        static void smooth(double[][] a, double[][] b, int n) {
            for (int i = 0; i < n; i++) {
                double last = 0;
                double beforeLast = 0;
                for (int j = 0; j < n; j++) {
                    b[i][j] = 0.3 * a[i][j] + 0.9 * last - 0.2 * beforeLast;
                    beforeLast = last;
                    last = b[i][j];
                }
            }
        }

        @Override
        public long run() {
            smooth(a, b, n);
            return Data.sum(b);
        }
    }
}
