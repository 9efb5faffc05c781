/** Cases for the {@code limits} pass: see docs/testing.md. */
public class Limits {
    static double changesConvolution(double[] x, double[] h, int j) {
        double sum = 0;
        for (int k = 0; k < h.length && j >= 0; k++) {
            sum += x[j--] * h[k];
        }
        return sum;
    }

    static int leavesSearch(double[] x, int j) {
        int k = 0;
        while (k < x.length && x[k] < j) {
            k++;
        }
        return k;
    }

    public static void main(String[] args) {
        double[] x = new double[60];
        for (int i = 0; i < x.length; i++) {
            x[i] = i + 0.5;
        }
        double[] h = new double[30];
        System.arraycopy(x, 7, h, 0, h.length);
        long hash = 0;
        for (int j = x.length - 1; j >= -2; j--) {
            hash = hash * 31 + (long) changesConvolution(x, h, j) + leavesSearch(x, j);
        }
        System.out.println(hash);
    }
}
