/** Cases for the {@code escape} pass: see docs/testing.md. */
public class Escape {
    static final class Pair {
        int first;
        Pair next;
    }

    static Pair kept;

    static int changesObject(int x, int[] a) {
        Pair pair = new Pair();
        if (x > 50) {
            pair.first = a[0] / x;
        }
        return pair.first;
    }

    static int changesNested(int x) {
        byte[][] rows = {{(byte) x, 2}};
        if (x > 50) {
            rows[0][1]++;
        }
        return rows[0][0] + rows[0][1];
    }

    static int leavesStored(int x) {
        Pair pair = new Pair();
        pair.first = x;
        kept = pair;
        return pair.first;
    }

    static int leavesVariableIndex(int i) {
        int[] both = {i, 7};
        return both[i];
    }

    static int leavesMerged(int x) {
        Pair pair = x > 50 ? new Pair() : kept;
        return pair.first;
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
            sum += changesObject(n, a) + changesNested(n) + leavesStored(n) + leavesVariableIndex(n % 2) + leavesMerged(n);
            for (int value : b) {
                sum = sum * 31 + value;
            }
        }
        System.out.println(sum);
    }
}
