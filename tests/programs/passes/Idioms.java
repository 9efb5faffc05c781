/** Cases for the {@code idioms} pass: see docs/testing.md. */
public class Idioms {
    static void changesFill(int[] a, int from, int value) {
        for (int i = from; i < a.length; i++) {
            a[i] = value;
        }
    }

    static void changesCopy(int[] from, int[] to, int at, int count) {
        for (int i = 0; i < count; i++) {
            to[at + i] = from[i + 1];
        }
    }

    static int changesCompare(int[] a, int[] b) {
        for (int i = 0; i < a.length; i++) {
            if (a[i] != b[i]) {
                return i;
            }
        }
        return -1;
    }

    static int changesSearch(int[] a, int wanted) {
        for (int i = 0; i < a.length; i++) {
            if (a[i] == wanted) {
                return i;
            }
        }
        return -1;
    }

    static int changesHash(int[] a) {
        int hash = 1;
        for (int value : a) {
            hash = 31 * hash + value;
        }
        return hash;
    }

    static int leavesCountingSearch(int[] a, int wanted) {
        int sum = 0;
        for (int i = 0; i < a.length && a[i] != wanted; i++) {
            sum += i;
        }
        return sum;
    }

    static void leavesStride(int[] a) {
        for (int i = 0; i < a.length; i += 5) {
            a[i] = 1;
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
            sum += changesCompare(a, b) + changesSearch(b, n) + changesSearch(a, 1000) + changesHash(a) + leavesCountingSearch(a, 7);
            changesFill(b, n / 2, n);
            changesCopy(a, b, 0, n / 4);
            changesCopy(b, b, n % 3, n);
            leavesStride(b);
            for (int value : b) {
                sum = sum * 31 + value;
            }
        }
        System.out.println(sum);
    }
}
