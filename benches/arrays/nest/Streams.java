package nest;

import support.Random;
import support.Workload;

/** Loops over interleaved or narrow data, and searches. */
public final class Streams {
    private Streams() {}

    /** Products of complex numbers, whose parts are interleaved. */
    public static class Complex implements Workload {
        private final int n;
        private final float[] a;
        private final float[] b;
        private final float[] c;

        public Complex() {
            this(8000);
        }

        Complex(int n) {
            this.n = n;
            a = Data.floats(1, n);
            b = Data.floats(2, n);
            c = new float[n];
        }

        static void multiply(float[] a, float[] b, float[] c, int n) {
            for (int i = 0; i < n; i += 2) {
                c[i] = a[i] * b[i] - a[i + 1] * b[i + 1];
                c[i + 1] = a[i] * b[i + 1] + a[i + 1] * b[i];
            }
        }

        @Override
        public long run() {
            multiply(a, b, c, n);
            return Data.sum(c);
        }
    }

    /** The brightness of each pixel of three bytes. */
    public static class Grey implements Workload {
        private final int n;
        private final byte[] rgb;
        private final int[] grey;

        public Grey() {
            this(30000);
        }

        Grey(int n) {
            this.n = n;
            rgb = new Random(1).bytes(3 * n);
            grey = new int[n];
        }

        static void convert(byte[] rgb, int[] grey, int n) {
            for (int i = 0; i < n; i++) {
                int red = rgb[3 * i] & 0xff;
                int green = rgb[3 * i + 1] & 0xff;
                int blue = rgb[3 * i + 2] & 0xff;
                grey[i] = (77 * red + 150 * green + 29 * blue) >> 8;
            }
        }

        @Override
        public long run() {
            convert(rgb, grey, n);
            return Data.sum(grey);
        }
    }

    /** Sums of absolute differences between a block and each place in an image. */
    public static class BlockMatch implements Workload {
        private final int n;
        private final byte[] image;
        private final byte[] block;
        private final int[] costs;

        public BlockMatch() {
            this(64);
        }

        BlockMatch(int n) {
            this.n = n;
            image = new Random(1).bytes(n * n);
            block = new Random(2).bytes(256);
            costs = new int[n * n];
        }

        static void match(byte[] image, byte[] block, int[] costs, int n) {
            for (int y = 0; y <= n - 16; y++) {
                for (int x = 0; x <= n - 16; x++) {
                    int sum = 0;
                    for (int v = 0; v < 16; v++) {
                        for (int u = 0; u < 16; u++) {
                            sum += Math.abs((image[(y + v) * n + x + u] & 0xff) - (block[v * 16 + u] & 0xff));
                        }
                    }
                    costs[y * n + x] = sum;
                }
            }
        }

        @Override
        public long run() {
            match(image, block, costs, n);
            return Data.sum(costs);
        }
    }

    /** Finds the first value that is above each of some limits. */
    public static class Scan implements Workload {
        private final int n;
        private final int[] values;
        private final int[] found;

        public Scan() {
            this(4000);
        }

        Scan(int n) {
            this.n = n;
            values = new Random(1).ints(n, 100000);
            found = new int[64];
        }

        static void find(int[] values, int[] found, int n) {
            for (int query = 0; query < 64; query++) {
                int limit = 99800 + 3 * query;
                int i = 0;
                while (i < n && values[i] <= limit) {
                    i++;
                }
                found[query] = i;
            }
        }

        @Override
        public long run() {
            find(values, found, n);
            return Data.sum(found);
        }
    }
}
