/** Cases for the {@code carry} pass: see docs/testing.md. */
public class Carry {
    static void changesPrefixSum(int[] a, int n) {
        for (int i = 1; i < n; i++) {
            a[i] += a[i - 1];
        }
    }

    static void leavesSecondStore(int[] a, int[] other, int n) {
        for (int i = 1; i < n; i++) {
            a[i] += a[i - 1];
            other[i] = i;
        }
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
            changesPrefixSum(b, n);
            leavesSecondStore(b, n % 2 == 0 ? a : b, n);
            for (int value : b) {
                sum = sum * 31 + value;
            }
        }
        System.out.println(sum);
    }
}
