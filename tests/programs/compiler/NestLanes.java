//! compiled: ->scatteredStart( ->runningRows( ->clamped( ->clampedByBranches( ->everyThird(
/** Hot nests whose lanes look more alike, or more apart, than they are. */
public class NestLanes {
    static final int N = 40;

    /** The store and the load have indices that are equally unknown, and are not the same. */
    static void scatteredStart(double[] marks, int[] to, int[] from, double[] weights, double[] sums, int n) {
        for (int j = 0; j < n; j++) {
            marks[to[j]] = j;
            double sum = marks[from[j]];
            for (int k = 0; k < n; k++) {
                sum += weights[k * n + j];
            }
            sums[j] = sum;
        }
    }

    /** Each lane has a row to itself, unless a row is listed twice. */
    static void runningRows(double[][] rows, int n) {
        for (int i = 0; i < n; i++) {
            double[] row = rows[i];
            double last = i;
            for (int j = 0; j < n; j++) {
                last = row[j] = row[j] + last / 2;
            }
        }
    }

    static void clamped(double[] in, double[] out, int n, int reach) {
        for (int x = 0; x < n; x++) {
            double sum = 0;
            for (int k = -reach; k <= reach; k++) {
                sum += in[Math.min(n - 20, Math.max(20, x + k))] * k;
            }
            out[x] = sum;
        }
    }

    static void clampedByBranches(double[] in, double[] out, int n, int reach) {
        for (int x = 0; x < n; x++) {
            double sum = 0;
            for (int k = -reach; k <= reach; k++) {
                int at = x + k;
                if (at < 30) {
                    at = 1;
                } else if (at >= n - 30) {
                    at = 2;
                }
                sum += in[at] * k;
            }
            out[x] = sum;
        }
    }

    /** The last vector must end where the array does. */
    static void everyThird(int[] from, int[] to) {
        for (int i = 0; i < to.length; i++) {
            to[i] = from[3 * i] + 1;
        }
    }

    static double[] values(int length, int seed) {
        double[] values = new double[length];
        for (int i = 0; i < length; i++) {
            values[i] = (i * seed % 19 + 1) / 7.0;
        }
        return values;
    }

    static long hash(long hash, double[] values) {
        for (double value : values) {
            hash = hash * 31 + Double.doubleToLongBits(value);
            hash ^= hash >>> 29;
        }
        return hash;
    }

    static long scattered() {
        int[] to = new int[N];
        int[] from = new int[N];
        for (int i = 0; i < N; i++) {
            to[i] = i * 7 % N;
            from[i] = i * 11 % N;
        }
        double[] sums = new double[N];
        scatteredStart(values(N, 3), to, from, values(N * N, 5), sums, N);
        return hash(0, sums);
    }

    static long rows(boolean repeatsOne) {
        double[][] rows = new double[N][];
        for (int i = 0; i < N; i++) {
            rows[i] = values(N, i);
        }
        if (repeatsOne) {
            rows[10] = rows[9];
        }
        runningRows(rows, N);
        return hash(hash(0, rows[9]), rows[N - 1]);
    }

    static long edges() {
        double[] out = new double[200];
        clamped(values(200, 3), out, 200, 9);
        long hash = hash(0, out);
        clampedByBranches(values(200, 5), out, 200, 9);
        return hash(hash, out);
    }

    static int thirds(int count) {
        int[] from = new int[3 * count - 2];
        from[from.length - 1] = count;
        int[] to = new int[count];
        everyThird(from, to);
        return to[count - 1];
    }

    public static void main(String[] args) {
        for (int round = 0; round < 6; round++) {
            System.out.println(scattered() + " " + rows(round == 5) + " " + edges() + " " + thirds(128));
        }
    }
}
