/** Cases for the {@code select} pass: see docs/testing.md. */
public class Select {
    static int changesMaximum(int[] a) {
        int best = 0;
        for (int value : a) {
            if (value > best) {
                best = value;
            }
        }
        return best;
    }

    static void changesBothStores(int[] a, int[] b) {
        for (int i = 0; i < a.length; i++) {
            if (a[i] > 3) {
                b[i] = a[i] + 1;
            } else {
                b[i] = -i;
            }
        }
    }

    static int leavesDivision(int x, int y) {
        return (y != 0 ? x / y : x) + 1;
    }

    static int leavesLoad(int[] a, int i) {
        return (i < a.length ? a[i] : 0) + 1;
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
            sum += changesMaximum(a) + leavesDivision(n, n % 3) + leavesLoad(a, n * 2);
            changesBothStores(a, b);
            for (int value : b) {
                sum = sum * 31 + value;
            }
        }
        System.out.println(sum);
    }
}
