//! compiled: ->product( ->sumInMemory( ->alongRows( ->rowSums( ->triangle( ->columnsInPlace( ->flatInPlace(
//! skip: interp-gc jit-gc: each matrix is many allocations
/** Hot nests that then meet rows which are shared, short or null. The arrays must be as HotSpot leaves them. */
public class NestRows {
    static final int N = 27;
    static final int NESTS = 7;
    static final int SPOILS = 11;

    static void product(double[][] a, double[][] b, double[][] c, int n) {
        for (int j = 0; j < n; j++) {
            double sum = 0;
            for (int k = 0; k < n; k++) {
                sum += a[3][k] * b[k][j];
            }
            c[3][j] = sum;
        }
    }

    static void sumInMemory(double[][] b, double[][] c, int n) {
        for (int j = 0; j < n; j++) {
            for (int k = 0; k < n; k++) {
                c[3][j] -= b[k][j] / 9;
            }
        }
    }

    static void alongRows(double[][] a, double[][] b, double[][] c, int n) {
        for (int k = 0; k < n; k++) {
            for (int j = 0; j < n; j++) {
                c[3][j] += a[3][k] * b[k][j] / 99;
            }
        }
    }

    static double rowSums(double[][] b, double[][] c) {
        double total = 0;
        for (int i = 0; i < b.length; i++) {
            double sum = 0;
            for (int k = 0; k < b[i].length; k++) {
                sum += b[i][k];
            }
            c[3][i] = sum;
            total += sum;
        }
        return total;
    }

    static void triangle(double[][] b, double[][] c, int n) {
        for (int j = 0; j < n; j++) {
            c[3][j] = b[j][j];
            for (int k = 0; k < j; k++) {
                c[3][j] -= c[3][k] * b[j][k];
            }
            c[3][j] /= n;
        }
    }

    static void columnsInPlace(double[][] b, double[][] c, int n) {
        for (int i = 0; i < n; i++) {
            for (int j = 1; j < n; j++) {
                c[i][j] = c[i][j - 1] / 3 + b[j][i];
            }
        }
    }

    /** With a pitch of less than {@code n}, one column runs into the next. */
    static void flatInPlace(double[] a, int pitch, int n) {
        for (int j = 0; j < n; j++) {
            double last = 1;
            for (int k = 0; k < n; k++) {
                last = a[k * pitch + j] = a[k * pitch + j] / 3 + last / 2;
            }
        }
    }

    static double[][] matrix(int seed) {
        double[][] rows = new double[N][N];
        for (int i = 0; i < N * N; i++) {
            rows[i / N][i % N] = (i * seed % 19 + 1) / 7.0;
        }
        return rows;
    }

    static void spoil(int how, double[][] a, double[][] b, double[][] c) {
        switch (how) {
            case 1 -> b[20] = c[3];
            case 2 -> a[3] = c[3];
            case 3 -> c[11] = c[10];
            case 4 -> System.arraycopy(c, 0, b, 0, N);
            case 5 -> b[N - 1] = new double[N + 5];
            case 6 -> b[N - 1] = new double[N - 1];
            case 7 -> b[13] = null;
            case 8 -> c[3] = new double[N - 1];
            case 9 -> c[17] = null;
            default -> {}
        }
    }

    static long hash(long hash, double[] values) {
        for (int i = 0; values != null && i < values.length; i++) {
            hash = hash * 31 + Double.doubleToLongBits(values[i]);
            hash ^= hash >>> 29;
        }
        return hash;
    }

    static String attempt(int nest, int how) {
        double[][] a = matrix(3), b = matrix(5), c = matrix(7);
        double[] flat = new double[N * N];
        spoil(how, a, b, c);
        int n = how == 10 ? N + 1 : N;
        String outcome = "";
        try {
            switch (nest) {
                case 0 -> product(a, b, c, n);
                case 1 -> sumInMemory(b, c, n);
                case 2 -> alongRows(a, b, c, n);
                case 3 -> flat[0] = rowSums(b, c);
                case 4 -> triangle(b, c, n);
                case 5 -> columnsInPlace(b, c, n);
                default -> flatInPlace(flat, how == 0 ? N : 3 * how - 3, n);
            }
        } catch (RuntimeException e) {
            outcome = e.getClass().getSimpleName() + " ";
        }
        long hash = hash(0, flat);
        for (int i = 0; i < N; i++) {
            hash = hash(hash(hash, b[i]), c[i]);
        }
        return outcome + hash;
    }

    public static void main(String[] args) {
        for (int nest = 0; nest < NESTS; nest++) {
            for (int round = 0; round < 4; round++) {
                attempt(nest, 0);
            }
            for (int how = 0; how < SPOILS; how++) {
                System.out.println(nest + " " + how + ": " + attempt(nest, how));
            }
        }
    }
}
