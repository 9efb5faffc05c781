package nest;

import support.Workload;

/** Nests that go down the columns of a matrix. */
public final class Statistics {
    private Statistics() {}

    /** The mean and the deviation of each column. */
    public static class Columns implements Workload {
        private final int n;
        private final double[][] data;
        private final double[] deviations;

        public Columns() {
            this(250);
        }

        Columns(int n) {
            this.n = n;
            data = Data.matrix(1, n, n);
            deviations = new double[n];
        }

        static void measure(double[][] data, double[] deviations, int n) {
            for (int j = 0; j < n; j++) {
                double mean = 0;
                for (int i = 0; i < n; i++) {
                    mean += data[i][j];
                }
                mean /= n;
                double squares = 0;
                for (int i = 0; i < n; i++) {
                    squares += (data[i][j] - mean) * (data[i][j] - mean);
                }
                deviations[j] = Math.sqrt(squares / n);
            }
        }

        @Override
        public long run() {
            measure(data, deviations, n);
            return Data.sum(deviations);
        }
    }

    /** The same, outside the cache. */
    public static class ColumnsLarge extends Columns {
        public ColumnsLarge() {
            super(1500);
        }
    }

    /** The covariance of each pair of columns. */
    public static class Covariance implements Workload {
        private final int n;
        private final double[][] data;
        private final double[][] result;

        public Covariance() {
            this(100);
        }

        Covariance(int n) {
            this.n = n;
            data = Data.matrix(1, n, n);
            result = new double[n][n];
        }

        static void covary(double[][] data, double[][] result, int n) {
            for (int i = 0; i < n; i++) {
                for (int j = i; j < n; j++) {
                    result[i][j] = 0;
                    for (int k = 0; k < n; k++) {
                        result[i][j] += data[k][i] * data[k][j];
                    }
                    result[i][j] /= n - 1;
                    result[j][i] = result[i][j];
                }
            }
        }

        @Override
        public long run() {
            covary(data, result, n);
            return Data.sum(result);
        }
    }

    /** Changes rows into columns. */
    public static class Transpose implements Workload {
        private final int n;
        private final double[][] a;
        private final double[][] b;

        public Transpose() {
            this(250);
        }

        Transpose(int n) {
            this.n = n;
            a = Data.matrix(1, n, n);
            b = new double[n][n];
        }

        static void transpose(double[][] a, double[][] b, int n) {
            for (int i = 0; i < n; i++) {
                for (int j = 0; j < n; j++) {
                    b[j][i] = a[i][j];
                }
            }
        }

        @Override
        public long run() {
            transpose(a, b, n);
            return Data.sum(b);
        }
    }
}
