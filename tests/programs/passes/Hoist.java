/** Cases for the {@code hoist} pass: see docs/testing.md. */
public class Hoist {
    static int changesOffset(int[] a, int k, int n) {
        int sum = 0;
        for (int i = 0; i < n; i++) {
            sum += a[i + k];
        }
        return sum;
    }

    static int changesDownByTwo(int[] a, int n) {
        int sum = 0;
        for (int i = n; i > 0; i -= 2) {
            sum += a[i - 1];
        }
        return sum;
    }

    static int changesRow(int[][] rows, int row, int n) {
        int sum = 0;
        for (int j = 0; j < n; j++) {
            sum += rows[row][j];
        }
        return sum;
    }

    static int changesTable(int[] a, int[] counts) {
        for (int value : a) {
            counts[value & 63]++;
        }
        return counts[1];
    }

    static int keepsLoadedIndex(int[] indices, int[] a) {
        int sum = 0;
        for (int index : indices) {
            sum += a[index];
        }
        return sum;
    }

    static int changesOtherArray(int[] a, int[] b) {
        for (int i = 0; i < a.length; i++) {
            a[i] += b[0];
        }
        return a[1];
    }

    static int keepsAliasedLoad(int[] a) {
        for (int i = 0; i < a.length; i++) {
            a[i] += a[0];
        }
        return a[1];
    }

    static int changesNeighbours(int[] a, int k, int n) {
        int sum = 0;
        for (int i = 0; i < n; i++) {
            sum += a[i + k + 1] * a[i + k] - a[i + k + 2];
        }
        return sum;
    }

    static int keepsBehindCast(Object value, int n) {
        int sum = 0;
        for (int i = 0; i < n; i++) {
            if (value instanceof int[][]) {
                sum += ((int[][]) value)[0].length;
            }
        }
        return sum;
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
            sum += changesOffset(a, 2, n) + changesDownByTwo(a, n) + changesRow(new int[][] {a, b}, 1, n);
            sum += changesTable(a, new int[64]) + keepsLoadedIndex(new int[n], a) + keepsAliasedLoad(b) + keepsBehindCast(a, n);
            sum += changesOtherArray(b, n < 250 ? a : b);
            try {
                sum += changesNeighbours(a, n < 280 ? 1 : 2, n);
            } catch (ArrayIndexOutOfBoundsException e) {
                sum++;
            }
            for (int value : b) {
                sum = sum * 31 + value;
            }
        }
        System.out.println(sum);
    }
}
