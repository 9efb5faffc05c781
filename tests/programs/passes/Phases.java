/** Cases for the {@code phases} pass: see docs/testing.md. */
public class Phases {
    static void changesRising(int[] from, int[] to, int weight) {
        for (int c = 0; c < to.length; c++) {
            if (c < weight) {
                to[c] = from[c];
            } else {
                to[c] = from[c - weight] + 1;
            }
        }
    }

    static int changesFalling(int[] a, int turn) {
        int sum = 0;
        for (int i = a.length - 1; i >= 0; i--) {
            if (i + 2 <= turn) {
                sum += a[i];
            }
            sum *= 3;
        }
        return sum;
    }

    /** The branch turns a second time, where the counter that it tests wraps. */
    static int changesUntilItWraps(int[] a, int start, int turn) {
        int sum = 0;
        for (int i = 0; i < a.length; i++, start++) {
            if (start > turn) {
                sum += a[i];
            }
            sum *= 3;
        }
        return sum;
    }

    static int leavesMovingLimit(int[] a) {
        int sum = 0;
        for (int i = 0; i < a.length; i++) {
            if (i < a[i]) {
                sum += a[i];
            }
        }
        return sum;
    }

    public static void main(String[] args) {
        long sum = 0;
        for (int n = 0; n < 60; n++) {
            int[] a = new int[40];
            int[] b = new int[40];
            for (int i = 0; i < a.length; i++) {
                a[i] = i * 37 % 101;
            }
            changesRising(a, b, n * 7 % 45);
            sum += changesFalling(b, n * 7 % 45) + leavesMovingLimit(b);
            sum = sum * 31 + changesUntilItWraps(a, Integer.MAX_VALUE - n, Integer.MAX_VALUE - 10);
        }
        System.out.println(sum);
    }
}
