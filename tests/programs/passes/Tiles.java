/** Cases for the tiles of the {@code nests} pass: see docs/testing.md. */
public class Tiles {
    static void changesProduct(double[][] a, double[][] b, double[][] c, int n) {
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                double sum = c[i][j];
                for (int k = 0; k < n; k++) {
                    sum += a[i][k] * b[k][j];
                }
                c[i][j] = sum / 3;
            }
        }
    }

    /** Its two loops along a row become one. {@code step} is how far apart the rows of {@code c} start. */
    static void changesScaledRows(float[] a, float[] c, int n, int step) {
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                c[i * step + j] *= 0.3f;
            }
            for (int k = 0; k < n; k++) {
                for (int j = 0; j < n; j++) {
                    c[i * step + j] += a[i * n + k] * a[k * n + j] - i;
                }
            }
        }
    }

    static void shorterScaling(float[] a, float[] c, int n) {
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n - 2; j++) {
                c[i * n + j] *= 0.3f;
            }
            for (int k = 0; k < n; k++) {
                for (int j = 0; j < n; j++) {
                    c[i * n + j] += a[i * n + k] * a[k * n + j];
                }
            }
        }
    }

    static void lastOfRow(float[] a, float[] c, int n) {
        for (int i = 0; i < n; i++) {
            float last = 0;
            for (int j = 0; j < n; j++) {
                c[i * n + j] = last = a[j];
            }
            for (int k = 0; k < n; k++) {
                for (int j = 0; j < n; j++) {
                    c[i * n + j] += last * a[k * n + j];
                }
            }
        }
    }

    /** Its columns are long enough to be prefetched, and its rows for the widest strips. */
    static long longSums(int n) {
        float[][] tall = new float[300][n];
        float[] wide = new float[n * 300];
        for (int i = 0; i < wide.length; i++) {
            wide[i] = tall[i / n][i % n] = (i % 11 - 5) / 3f;
        }
        float[] sums = new float[n * n + 300];
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                for (int k = 0; k < 300; k++) {
                    sums[i * n + j] += wide[i * 300 + k] * tall[k][j];
                }
            }
        }
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < 300; j++) {
                sums[j] += wide[i * 300 + j];
            }
        }
        long hash = 0;
        for (float value : sums) {
            hash = hash * 31 + Float.floatToIntBits(value);
        }
        return hash;
    }

    static double[][] rows(int n) {
        double[][] rows = new double[n][n];
        for (int i = 0; i < n * n; i++) {
            rows[i / n][i % n] = (i % 17 - 8) / 7.0;
        }
        return rows;
    }

    static long products(int n) {
        double[][] a = rows(n);
        double[][] b = rows(n);
        double[][] c = rows(n);
        changesProduct(a, b, c, n);
        changesProduct(a, c, c, n);
        c[6] = c[5];
        changesProduct(a, b, c, n);
        long hash = 0;
        c[n - 2] = new double[n - 1];
        try {
            changesProduct(a, b, c, n);
        } catch (ArrayIndexOutOfBoundsException e) {
            hash = 1;
        }
        for (double[] row : c) {
            for (double value : row) {
                hash = hash * 31 + Double.doubleToLongBits(value);
            }
        }
        return hash;
    }

    static long flatProducts(int n) {
        float[] a = new float[n * n];
        float[] c = new float[n * n];
        for (int i = 0; i < a.length; i++) {
            a[i] = (i % 13 - 6) / 7f;
        }
        lastOfRow(a, c, n);
        shorterScaling(a, c, n);
        for (int step : new int[] {n, 3, 0}) {
            changesScaledRows(a, c, n, step);
        }
        long hash = 0;
        for (float value : c) {
            hash = hash * 31 + Float.floatToIntBits(value);
        }
        return hash;
    }

    static long checksum() {
        long hash = longSums(9);
        for (int n : new int[] {18, 9, 23, 16}) {
            hash = hash * 31 + products(n) + flatProducts(n);
        }
        return hash;
    }

    public static void main(String[] args) {
        System.out.println(checksum());
    }
}
