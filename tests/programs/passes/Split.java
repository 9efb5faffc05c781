/** Cases for the {@code split} pass: see docs/testing.md. */
public class Split {
    static void changesRelaxation(int[] a, int[] b, int k) {
        for (int j = 0; j < a.length; j++) {
            a[j] = Math.min(a[j], a[k] + b[j]);
        }
    }

    static void leavesOtherArray(int[] a, int[] b, int k) {
        for (int j = 0; j < a.length; j++) {
            a[j] += b[k];
        }
    }

    public static void main(String[] args) {
        long hash = 0;
        for (int k = 0; k < 70; k++) {
            int[] a = new int[70];
            int[] b = new int[70];
            for (int j = 0; j < a.length; j++) {
                a[j] = j * 37 % 101;
                b[j] = -1 - j % 5;
            }
            changesRelaxation(a, b, k);
            leavesOtherArray(a, a, k);
            for (int value : a) {
                hash = hash * 31 + value;
            }
        }
        System.out.println(hash);
    }
}
