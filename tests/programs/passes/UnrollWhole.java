/** Cases for the {@code unroll-whole} pass: see docs/testing.md. */
public class UnrollWhole {
    static int changesThreeTrips(int[] a) {
        int sum = 0;
        for (int i = 0; i < 3; i++) {
            sum = sum * 5 + a[i];
        }
        return sum;
    }

    static int leavesManyTrips(int x) {
        for (int i = 0; i < 100; i++) {
            x = x * x + i;
        }
        return x;
    }

    static int leavesUnknownTrips(int n) {
        int x = 0;
        for (int i = 0; i < n; i++) {
            x = x * x + i;
        }
        return x;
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
            sum += changesThreeTrips(a) + leavesManyTrips(n) + leavesUnknownTrips(n);
            for (int value : b) {
                sum = sum * 31 + value;
            }
        }
        System.out.println(sum);
    }
}
