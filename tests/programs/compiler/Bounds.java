//! compiled: ->up( ->down( ->offset( ->strided( ->masked( ->rows(
/** A loop that runs out of an array has done exactly the iterations before the failure. */
public class Bounds {
    static int progress;

    static void up(int[] a, int[] b, int from, int to) {
        for (int i = from; i < to; i++) {
            a[i] = i + 1;
            b[i] += a[i];
        }
    }

    static void down(int[] a, int[] b, int from, int to) {
        for (int i = to; i >= from; i--) {
            a[i] = b[i] + i;
        }
    }

    static void offset(int[] a, int[] b, int k, int to) {
        for (int i = 0; i < to; i++) {
            a[i] = b[i + k] + 1;
        }
    }

    static void strided(int[] a, int[] b, int from, int to) {
        for (int i = from; i <= to; i += 3) {
            a[i] = 1;
            a[i + 2] = b[2 * i / 3] + 2;
            progress = i;
        }
    }

    static void masked(int[] a, int[] b, int mask, int to) {
        for (int i = 0; i < to; i++) {
            a[i * 5 & mask] += i;
            b[(i + mask) % b.length]++;
        }
    }

    static void rows(int[] a, int[] b, int from, int to) {
        int[][] grid = {a, b, a};
        for (int row = 0; row < grid.length; row++) {
            for (int i = from; i < to; i++) {
                grid[row][i] += row + 1;
            }
        }
    }

    static void guarded(int[] a, int[] b, int k, int to) {
        for (int i = 0; i < to; i++) {
            if (i + k >= 0 && i < a.length) {
                a[i] = b[i + k] + 1;
            }
        }
    }

    static void swapped(int[] a, int[] b, int when, int to) {
        for (int i = 0; i < a.length && i < to; i++) {
            if (i == when) {
                a = b;
            }
            a[i] += 3;
        }
    }

    static void run(int loop, int[] a, int[] b, int x, int to) {
        switch (loop) {
            case 0 -> up(a, b, x, to);
            case 1 -> down(a, b, x, to);
            case 2 -> offset(a, b, x, to);
            case 3 -> strided(a, b, x, to);
            case 4 -> masked(a, b, x, to);
            case 5 -> rows(a, b, x, to);
            case 6 -> guarded(a, b, x, to);
            default -> swapped(a, b, x, to);
        }
    }

    static int hash(int[] values) {
        int hash = 0;
        for (int i = 0; values != null && i < values.length; i++) {
            hash = hash * 31 + values[i];
        }
        return hash;
    }

    public static void main(String[] args) {
        int max = Integer.MAX_VALUE;
        // The lengths of a and b (-1 for null), and the two arguments.
        int[][] cases = {{40, 40, 0, 40}, {40, 40, 0, 41}, {40, 23, 0, 37}, {40, 40, -1, 30}, {40, 40, 7, 34},
            {40, -1, 0, 20}, {40, -1, 0, 0}, {40, 0, 30, 35}, {40, 40, 63, 39}, {40, 40, max, 9}, {40, 40, 1, max},
            {40, 40, Integer.MIN_VALUE, 5}};
        for (int loop = 0; loop < 8; loop++) {
            int[] warm = new int[40];
            for (int i = 0; i < 60; i++) {
                run(loop, warm, warm, i % 4, 30);
            }
            for (int[] c : cases) {
                if (c[3] == max && (loop == 4 || loop == 6)) {
                    continue;
                }
                int[] a = new int[c[0]];
                int[] b = c[1] < 0 ? null : new int[c[1]];
                char end = '.';
                try {
                    run(loop, a, b, c[2], c[3]);
                } catch (RuntimeException e) {
                    end = e instanceof NullPointerException ? 'N' : e instanceof ArithmeticException ? '/' : 'B';
                }
                System.out.print(end);
                System.out.print((hash(a) * 7 + hash(b) + progress) & 0xffff);
            }
            System.out.println();
        }
    }
}
