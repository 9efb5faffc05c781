package nest;

import support.Workload;

/** Nests that sum along the rows of a matrix. */
public final class Vectors {
    private Vectors() {}

    /** A matrix times a vector. */
    public static class MatrixVector implements Workload {
        private final double[][] a;
        private final double[] x;
        private final double[] y;

        public MatrixVector() {
            this(250);
        }

        MatrixVector(int n) {
            a = Data.matrix(1, n, n);
            x = Data.vector(2, n);
            y = new double[n];
        }

        static void apply(double[][] a, double[] x, double[] y) {
            for (int i = 0; i < a.length; i++) {
                double[] row = a[i];
                double sum = 0;
                for (int j = 0; j < row.length; j++) {
                    sum += row[j] * x[j];
                }
                y[i] = sum;
            }
        }

        @Override
        public long run() {
            apply(a, x, y);
            return Data.sum(y);
        }
    }

    /** The same, outside the cache. */
    public static class MatrixVectorLarge extends MatrixVector {
        public MatrixVectorLarge() {
            super(2000);
        }
    }

    /** A matrix, and then its transpose, times a vector. */
    public static class Atax implements Workload {
        private final int n;
        private final double[][] a;
        private final double[] x;
        private final double[] y;
        private final double[] z;

        public Atax() {
            this(250);
        }

        Atax(int n) {
            this.n = n;
            a = Data.matrix(1, n, n);
            x = Data.vector(2, n);
            y = new double[n];
            z = new double[n];
        }

        static void atax(double[][] a, double[] x, double[] y, double[] z, int n) {
            for (int j = 0; j < n; j++) {
                y[j] = 0;
            }
            for (int i = 0; i < n; i++) {
                z[i] = 0;
                for (int j = 0; j < n; j++) {
                    z[i] += a[i][j] * x[j];
                }
                for (int j = 0; j < n; j++) {
                    y[j] += a[i][j] * z[i];
                }
            }
        }

        @Override
        public long run() {
            atax(a, x, y, z, n);
            return Data.sum(y);
        }
    }

    /** A matrix and its transpose times a vector, in one pass. */
    public static class Bicg implements Workload {
        private final int n;
        private final double[][] a;
        private final double[] x;
        private final double[] y;
        private final double[] z;

        public Bicg() {
            this(250);
        }

        Bicg(int n) {
            this.n = n;
            a = Data.matrix(1, n, n);
            x = Data.vector(2, n);
            y = new double[n];
            z = new double[n];
        }

        static void bicg(double[][] a, double[] x, double[] y, double[] z, int n) {
            for (int j = 0; j < n; j++) {
                y[j] = 0;
            }
            for (int i = 0; i < n; i++) {
                z[i] = 0;
                for (int j = 0; j < n; j++) {
                    y[j] += x[i] * a[i][j];
                    z[i] += a[i][j] * x[j];
                }
            }
        }

        @Override
        public long run() {
            bicg(a, x, y, z, n);
            return Data.sum(y) + Data.sum(z);
        }
    }

    /** The sum of two matrices times a vector. */
    public static class Gesummv implements Workload {
        private final int n;
        private final double[][] a;
        private final double[][] b;
        private final double[] x;
        private final double[] y;
        private final double[] z;

        public Gesummv() {
            this(200);
        }

        Gesummv(int n) {
            this.n = n;
            a = Data.matrix(1, n, n);
            b = Data.matrix(5, n, n);
            x = Data.vector(2, n);
            y = new double[n];
            z = new double[n];
        }

        static void gesummv(double[][] a, double[][] b, double[] x, double[] y, double[] z, int n) {
            for (int i = 0; i < n; i++) {
                z[i] = 0;
                y[i] = 0;
                for (int j = 0; j < n; j++) {
                    z[i] = a[i][j] * x[j] + z[i];
                    y[i] = b[i][j] * x[j] + y[i];
                }
                y[i] = 1.5 * z[i] + 1.2 * y[i];
            }
        }

        @Override
        public long run() {
            gesummv(a, b, x, y, z, n);
            return Data.sum(y);
        }
    }

    /** A layer of a neural network. */
    public static class Dense implements Workload {
        private final int n;
        private final float[] weights;
        private final float[] in;
        private final float[] out;

        public Dense() {
            this(300);
        }

        Dense(int n) {
            this.n = n;
            weights = Data.floats(1, n * n);
            in = Data.floats(2, n);
            out = new float[n];
        }

        void forward() {
            for (int o = 0; o < n; o++) {
                float sum = 0.1f;
                for (int i = 0; i < n; i++) {
                    sum += weights[o * n + i] * in[i];
                }
                out[o] = sum > 0 ? sum : 0;
            }
        }

        @Override
        public long run() {
            forward();
            return Data.sum(out);
        }
    }

    /** The nearest of some centres to each of some points. */
    public static class Nearest implements Workload {
        private final int n;
        private final double[][] points;
        private final double[][] centres;
        private final int[] nearest;

        public Nearest() {
            this(64);
        }

        Nearest(int n) {
            this.n = n;
            points = Data.matrix(1, n, n);
            centres = Data.matrix(2, n, n);
            nearest = new int[n];
        }

        static void assign(double[][] points, double[][] centres, int[] nearest, int n) {
            for (int p = 0; p < n; p++) {
                double least = Double.MAX_VALUE;
                int best = 0;
                for (int c = 0; c < n; c++) {
                    double distance = 0;
                    for (int d = 0; d < n; d++) {
                        double gap = points[p][d] - centres[c][d];
                        distance += gap * gap;
                    }
                    if (distance < least) {
                        least = distance;
                        best = c;
                    }
                }
                nearest[p] = best;
            }
        }

        @Override
        public long run() {
            assign(points, centres, nearest, n);
            return Data.sum(nearest);
        }
    }

    /** The pull of each of some bodies on each other. */
    public static class Forces implements Workload {
        private final int n;
        private final double[] x;
        private final double[] y;
        private final double[] pull;

        public Forces() {
            this(300);
        }

        Forces(int n) {
            this.n = n;
            x = Data.vector(2, n);
            y = Data.vector(3, n);
            pull = new double[n];
        }

        static void attract(double[] x, double[] y, double[] pull, int n) {
            for (int i = 0; i < n; i++) {
                double alongX = 0;
                double alongY = 0;
                for (int j = 0; j < n; j++) {
                    double dx = x[j] - x[i];
                    double dy = y[j] - y[i];
                    double square = dx * dx + dy * dy + 0.01;
                    double scale = 1 / (square * Math.sqrt(square));
                    alongX += dx * scale;
                    alongY += dy * scale;
                }
                pull[i] = alongX * alongY;
            }
        }

        @Override
        public long run() {
            attract(x, y, pull, n);
            return Data.sum(pull);
        }
    }
}
