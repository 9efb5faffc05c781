package nest;

import support.Workload;

/** Products of matrices. */
public final class Products {
    private Products() {}

    /** The textbook product, on arrays of rows. */
    public static class Product implements Workload {
        private final int n;
        private final double[][] a;
        private final double[][] b;
        private final double[][] c;

        public Product() {
            this(100);
        }

        Product(int n) {
            this.n = n;
            a = Data.matrix(1, n, n);
            b = Data.matrix(2, n, n);
            c = new double[n][n];
        }

        static void multiply(double[][] a, double[][] b, double[][] c, int n) {
            for (int i = 0; i < n; i++) {
                for (int j = 0; j < n; j++) {
                    double sum = 0;
                    for (int k = 0; k < n; k++) {
                        sum += a[i][k] * b[k][j];
                    }
                    c[i][j] = sum;
                }
            }
        }

        @Override
        public long run() {
            multiply(a, b, c, n);
            return Data.sum(c);
        }
    }

    /** The same, outside the cache. */
    public static class ProductLarge extends Product {
        public ProductLarge() {
            super(360);
        }
    }

    /** A product of flat matrices of floats, which sums in memory. */
    public static class FlatProduct implements Workload {
        private final int n;
        private final float[] a;
        private final float[] b;
        private final float[] c;

        public FlatProduct() {
            this(100);
        }

        FlatProduct(int n) {
            this.n = n;
            a = Data.floats(1, n * n);
            b = Data.floats(2, n * n);
            c = new float[n * n];
        }

        void multiply() {
            for (int i = 0; i < n; i++) {
                for (int j = 0; j < n; j++) {
                    c[i * n + j] = 0;
                    for (int k = 0; k < n; k++) {
                        c[i * n + j] += a[i * n + k] * b[k * n + j];
                    }
                }
            }
        }

        @Override
        public long run() {
            multiply();
            return Data.sum(c);
        }
    }

    /** A product of matrices of integers. */
    public static class IntegerProduct implements Workload {
        private final int[][] a;
        private final int[][] b;
        private final int[][] c;

        public IntegerProduct() {
            this(100);
        }

        IntegerProduct(int n) {
            a = Data.integers(1, n, 100);
            b = Data.integers(2, n, 100);
            c = new int[n][n];
        }

        static void multiply(int[][] a, int[][] b, int[][] c) {
            for (int i = 0; i < a.length; i++) {
                for (int j = 0; j < b[0].length; j++) {
                    int sum = 0;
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
            return Data.sum(c);
        }
    }

    /** A scaled product whose inner loop runs along rows. */
    public static class Gemm implements Workload {
        private final int n;
        private final double[][] a;
        private final double[][] b;
        private final double[][] c;

        public Gemm() {
            this(100);
        }

        Gemm(int n) {
            this.n = n;
            a = Data.matrix(1, n, n);
            b = Data.matrix(2, n, n);
            c = new double[n][n];
        }

        static void gemm(double[][] a, double[][] b, double[][] c, double alpha, int n) {
            for (int i = 0; i < n; i++) {
                for (int j = 0; j < n; j++) {
                    c[i][j] = b[i][j] * 0.5;
                }
                for (int k = 0; k < n; k++) {
                    for (int j = 0; j < n; j++) {
                        c[i][j] += alpha * a[i][k] * b[k][j];
                    }
                }
            }
        }

        @Override
        public long run() {
            gemm(a, b, c, 1.5, n);
            return Data.sum(c);
        }
    }

    /** The same, outside the cache. */
    public static class GemmLarge extends Gemm {
        public GemmLarge() {
            super(420);
        }
    }

    /** The lower half of a matrix times its own transpose. */
    public static class Syrk implements Workload {
        private final int n;
        private final double[][] a;
        private final double[][] c;

        public Syrk() {
            this(100);
        }

        Syrk(int n) {
            this.n = n;
            a = Data.matrix(1, n, n);
            c = Data.matrix(3, n, n);
        }

        static void syrk(double[][] a, double[][] c, double alpha, int n) {
            for (int i = 0; i < n; i++) {
                for (int j = 0; j <= i; j++) {
                    c[i][j] = a[i][j];
                }
                for (int k = 0; k < n; k++) {
                    for (int j = 0; j <= i; j++) {
                        c[i][j] += alpha * a[i][k] * a[j][k];
                    }
                }
            }
        }

        @Override
        public long run() {
            syrk(a, c, 1.5, n);
            return Data.sum(c);
        }
    }

    /** A product with a triangular matrix, in place. */
    public static class Trmm implements Workload {
        private final int n;
        private final double[][] a;
        private final double[][] b;
        private final double[][] c;

        public Trmm() {
            this(100);
        }

        Trmm(int n) {
            this.n = n;
            a = Data.matrix(1, n, n);
            b = Data.matrix(2, n, n);
            c = new double[n][n];
        }

        static void trmm(double[][] a, double[][] b, double alpha, int n) {
            for (int i = 0; i < n; i++) {
                for (int j = 0; j < n; j++) {
                    for (int k = i + 1; k < n; k++) {
                        b[i][j] += a[k][i] * b[k][j];
                    }
                    b[i][j] *= alpha;
                }
            }
        }

        @Override
        public long run() {
            Data.copy(b, c, n);
            trmm(a, c, 1.5, n);
            return Data.sum(c);
        }
    }

    /** A product with a symmetric matrix, of which half is stored. */
    public static class Symm implements Workload {
        private final int n;
        private final double[][] a;
        private final double[][] b;
        private final double[][] c;

        public Symm() {
            this(100);
        }

        Symm(int n) {
            this.n = n;
            a = Data.matrix(1, n, n);
            b = Data.matrix(2, n, n);
            c = new double[n][n];
        }

        static void symm(double[][] a, double[][] b, double[][] c, double alpha, int n) {
            for (int i = 0; i < n; i++) {
                for (int j = 0; j < n; j++) {
                    double sum = 0;
                    for (int k = 0; k < i; k++) {
                        c[k][j] += alpha * b[i][j] * a[i][k];
                        sum += b[k][j] * a[i][k];
                    }
                    c[i][j] = alpha * b[i][j] * a[i][i] + alpha * sum;
                }
            }
        }

        @Override
        public long run() {
            symm(a, b, c, 1.5, n);
            return Data.sum(c);
        }
    }
}
