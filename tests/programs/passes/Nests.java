/** Cases for the {@code nests} pass: see docs/testing.md. */
public class Nests {
    static void changesColumnSums(double[][] a, double[] sums, int n) {
        for (int j = 0; j < n; j++) {
            double sum = 0;
            for (int k = 0; k < n; k++) {
                sum += a[k][j];
            }
            sums[j] = sum;
        }
    }

    static void changesByInterchange(double[] a, double[] sums, int n) {
        for (int k = 0; k < n; k++) {
            for (int j = 0; j < n; j++) {
                sums[j] += a[k * n + j];
            }
        }
    }

    static void changesTriangle(double[] a, double[] x, int n) {
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < i; j++) {
                x[i] -= a[j * n + i] * x[j];
            }
            x[i] /= n;
        }
    }

    static void leavesWavefront(double[][] a, int n) {
        for (int i = 1; i < n; i++) {
            for (int j = 1; j < n; j++) {
                a[i][j] = (a[i - 1][j] + a[i][j - 1]) / 3;
            }
        }
    }

    static double leavesOneLongSum(double[][] a, int n) {
        double sum = 0;
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                sum += a[i][j];
            }
        }
        return sum;
    }

    static void leavesMapsOfRows(double[][] a, int n) {
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                a[i][j] *= 0.7;
            }
        }
    }

    static long checksum() {
        long hash = 0;
        for (int n = 19; n < 50; n += 6) {
            double[][] rows = new double[n][n];
            double[] flat = new double[n * n];
            for (int i = 0; i < flat.length; i++) {
                flat[i] = rows[i / n][i % n] = i % 17 / 7.0;
            }
            double[] x = new double[n];
            leavesWavefront(rows, n);
            leavesMapsOfRows(rows, n);
            changesColumnSums(rows, x, n);
            changesByInterchange(flat, x, n);
            changesTriangle(flat, x, n);
            for (double value : x) {
                hash = hash * 31 + Double.doubleToLongBits(value);
            }
            hash += Double.doubleToLongBits(leavesOneLongSum(rows, n));
        }
        return hash;
    }

    public static void main(String[] args) {
        System.out.println(checksum());
    }
}
