/** Cases for the kernels that the {@code vectorise} pass makes with AVX2: see docs/testing.md. */
public class Kernels {
    static void changesStencil(double[] to, double[] from, double k) {
        for (int i = 1; i < from.length - 1; i++) {
            to[i] = k * (from[i - 1] + from[i + 1]);
        }
    }

    static void changesMixedLanes(int[] to, short[] from) {
        for (int i = 0; i < from.length; i++) {
            to[i] = from[i];
        }
    }

    static void mixedFills(double[] wide, short[] narrow) {
        for (int i = 0; i < wide.length; i++) {
            wide[i] = 1;
            narrow[i] = 2;
        }
    }

    static int changesSum(int[] a) {
        int sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] *= 3;
        }
        return sum;
    }

    static void downward(int[] a) {
        for (int i = a.length - 1; i > 0; i--) {
            a[i] += a[i - 1];
        }
    }

    public static void main(String[] args) {
        double[] from = new double[100], to = new double[100];
        short[] shorts = new short[100];
        for (int i = 0; i < 100; i++) {
            from[i] = shorts[i] = (short) (i * i);
        }
        int[] ints = new int[100];
        changesStencil(to, from, 0.5);
        changesMixedLanes(ints, shorts);
        downward(ints);
        System.out.println(to[50] + " " + changesSum(ints));
        mixedFills(to, shorts);
        System.out.println(to[99] + " " + shorts[0] + " " + shorts[98] + " " + changesSum(ints));
    }
}
