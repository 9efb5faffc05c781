package nest;

import support.Workload;

/** Factorisations and other nests with triangular bounds, or that work in place. */
public final class Solvers {
    private Solvers() {}

    /** Factors a symmetric matrix. */
    public static class Cholesky implements Workload {
        private final int n;
        private final double[][] a;
        private final double[][] work;

        public Cholesky() {
            this(160);
        }

        Cholesky(int n) {
            this.n = n;
            a = Data.dominant(1, n);
            work = new double[n][n];
        }

        static void factor(double[][] a, int n) {
            for (int i = 0; i < n; i++) {
                for (int j = 0; j < i; j++) {
                    for (int k = 0; k < j; k++) {
                        a[i][j] -= a[i][k] * a[j][k];
                    }
                    a[i][j] /= a[j][j];
                }
                for (int k = 0; k < i; k++) {
                    a[i][i] -= a[i][k] * a[i][k];
                }
                a[i][i] = Math.sqrt(a[i][i]);
            }
        }

        @Override
        public long run() {
            Data.copy(a, work, n);
            factor(work, n);
            return Data.sum(work);
        }
    }

    /** Factors a matrix into two triangular ones, a row at a time. */
    public static class Doolittle implements Workload {
        private final int n;
        private final double[][] a;
        private final double[][] work;

        public Doolittle() {
            this(140);
        }

        Doolittle(int n) {
            this.n = n;
            a = Data.dominant(1, n);
            work = new double[n][n];
        }

        static void factor(double[][] a, int n) {
            for (int i = 0; i < n; i++) {
                for (int j = 0; j < i; j++) {
                    for (int k = 0; k < j; k++) {
                        a[i][j] -= a[i][k] * a[k][j];
                    }
                    a[i][j] /= a[j][j];
                }
                for (int j = i; j < n; j++) {
                    for (int k = 0; k < i; k++) {
                        a[i][j] -= a[i][k] * a[k][j];
                    }
                }
            }
        }

        @Override
        public long run() {
            Data.copy(a, work, n);
            factor(work, n);
            return Data.sum(work);
        }
    }

    /** Solves a triangular system. */
    public static class Substitution implements Workload {
        private final int n;
        private final double[][] a;
        private final double[] b;
        private final double[] x;

        public Substitution() {
            this(350);
        }

        Substitution(int n) {
            this.n = n;
            a = Data.dominant(1, n);
            b = Data.vector(2, n);
            x = new double[n];
        }

        static void solve(double[][] a, double[] b, double[] x, int n) {
            for (int i = 0; i < n; i++) {
                x[i] = b[i];
                for (int j = 0; j < i; j++) {
                    x[i] -= a[i][j] * x[j];
                }
                x[i] /= a[i][i];
            }
        }

        @Override
        public long run() {
            solve(a, b, x, n);
            return Data.sum(x);
        }
    }

    /** Makes the columns of a matrix orthogonal. */
    public static class GramSchmidt implements Workload {
        private final int n;
        private final double[][] a;
        private final double[][] work;
        private final double[][] q;
        private final double[] r;

        public GramSchmidt() {
            this(80);
        }

        GramSchmidt(int n) {
            this.n = n;
            a = Data.dominant(1, n);
            work = new double[n][n];
            q = new double[n][n];
            r = new double[n];
        }

        static void orthogonalise(double[][] a, double[][] q, double[] r, int n) {
            for (int k = 0; k < n; k++) {
                double norm = 0;
                for (int i = 0; i < n; i++) {
                    norm += a[i][k] * a[i][k];
                }
                r[k] = Math.sqrt(norm);
                for (int i = 0; i < n; i++) {
                    q[i][k] = a[i][k] / r[k];
                }
                for (int j = k + 1; j < n; j++) {
                    r[j] = 0;
                    for (int i = 0; i < n; i++) {
                        r[j] += q[i][k] * a[i][j];
                    }
                    for (int i = 0; i < n; i++) {
                        a[i][j] -= q[i][k] * r[j];
                    }
                }
            }
        }

        @Override
        public long run() {
            Data.copy(a, work, n);
            orthogonalise(work, q, r, n);
            return Data.sum(q);
        }
    }

    /** The shortest paths between all the nodes of a graph. */
    public static class Paths implements Workload {
        private final int n;
        private final int[][] edges;
        private final int[][] work;

        public Paths() {
            this(100);
        }

        Paths(int n) {
            this.n = n;
            edges = Data.integers(1, n, 1000);
            work = new int[n][n];
        }

        static void shorten(int[][] path, int n) {
            for (int k = 0; k < n; k++) {
                for (int i = 0; i < n; i++) {
                    for (int j = 0; j < n; j++) {
                        if (path[i][k] + path[k][j] < path[i][j]) {
                            path[i][j] = path[i][k] + path[k][j];
                        }
                    }
                }
            }
        }

        @Override
        public long run() {
            Data.copy(edges, work, n);
            shorten(work, n);
            return Data.sum(work);
        }
    }
}
