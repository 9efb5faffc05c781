/** Cases for the {@code divide} pass: see docs/testing.md. */
public class Divide {
    static int changesByTen(int x) {
        return x / 10 + x % 10;
    }

    static long changesLong(long x) {
        return x % 1_000_000_007L;
    }

    static int changesByMinusEight(int x) {
        return x / -8;
    }

    static int leavesVariable(int x, int y) {
        return x / y;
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
            sum += changesByTen(a[n]) + changesLong(sum) + changesByMinusEight(a[n]) + leavesVariable(n, 7);
            for (int value : b) {
                sum = sum * 31 + value;
            }
        }
        System.out.println(sum);
    }
}
