/** Cases for the {@code simplify} pass: see docs/testing.md. */
public class Simplify {
    static int changesRepeatedAccess(int[] a, int i, int x) {
        a[i] = x;
        return element(a, i) + element(a, i);
    }

    private static int element(int[] a, int i) {
        return a[i];
    }

    static int changesRotation(int x) {
        return x << 5 | x >>> 27;
    }

    static int changesMaskedIndex(int[] a, int x) {
        return a[x & a.length - 1];
    }

    static int changesCountedCheck(int[] a) {
        int sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i];
        }
        return sum;
    }

    static int leavesFloats(float x) {
        return (int) ((x + 1f + 2f) * 0f / 3f);
    }

    /** The arrays may be one. */
    static int keepsLoadAfterStore(int[] a, int[] b) {
        int before = a[0];
        b[0] = 9;
        return before - a[0];
    }

    public static void main(String[] args) {
        long sum = 0;
        for (int n = 0; n < 300; n += 7) {
            int[] a = new int[n + 3];
            int[] b = new int[n + 3];
            for (int i = 0; i < a.length; i++) {
                a[i] = i * 37 % 101 - 50;
                b[i] = i < n ? a[i] : n;
            }
            sum += changesRepeatedAccess(b, 1, n) + changesRotation(n) + leavesFloats(n) + keepsLoadAfterStore(b, n % 2 == 0 ? a : b);
            sum += changesMaskedIndex(a, n) + changesCountedCheck(a);
            for (int value : b) {
                sum = sum * 31 + value;
            }
        }
        System.out.println(sum);
    }
}
