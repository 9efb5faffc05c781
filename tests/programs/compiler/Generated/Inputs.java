/** Makes the inputs of a program from its seed. Arrays are reused, because --gc-stress collects at each allocation. */
final class Inputs {
    private static final int[] LENGTHS = {8, 13, 21, 37, 37, 52, 68};
    private static final int POOL = 256;
    private static final int[] INTS = {0, -1, 1, 127, 128, -128, 255, 32767, -32768, 65535, Integer.MAX_VALUE,
        Integer.MIN_VALUE, Integer.MIN_VALUE + 1, Integer.MAX_VALUE - 20};
    private static final double[] DOUBLES = {0.0, -0.0, Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY,
        0x1p31, -0x1p63, 1e300, Float.MIN_VALUE, -0.5, Double.NaN};

    /** One array of each type. */
    private static final class Arrays {
        final boolean[] z;
        final byte[] b;
        final char[] c;
        final short[] s;
        final int[] i;
        final long[] j;
        final float[] f;
        final double[] d;

        Arrays(int length) {
            z = new boolean[length];
            b = new byte[length];
            c = new char[length];
            s = new short[length];
            i = new int[length];
            j = new long[length];
            f = new float[length];
            d = new double[length];
        }

        void load(Arrays pool, int from) {
            System.arraycopy(pool.z, from, z, 0, z.length);
            System.arraycopy(pool.b, from, b, 0, z.length);
            System.arraycopy(pool.c, from, c, 0, z.length);
            System.arraycopy(pool.s, from, s, 0, z.length);
            System.arraycopy(pool.i, from, i, 0, z.length);
            System.arraycopy(pool.j, from, j, 0, z.length);
            System.arraycopy(pool.f, from, f, 0, z.length);
            System.arraycopy(pool.d, from, d, 0, z.length);
        }

        long hash(long hash) {
            for (int n = 0; n < z.length; n++) {
                hash = hash * 1000003 + (z[n] ? 1 : 0) + b[n] * 3 + c[n] * 5 + s[n] * 7 + i[n] * 11L + j[n] * 13
                    + (f[n] == f[n] ? Float.floatToRawIntBits(f[n]) : 1) * 17L
                    + (d[n] == d[n] ? Double.doubleToRawLongBits(d[n]) : 1);
                hash ^= hash >>> 31;
            }
            return hash;
        }
    }

    private final Input in = new Input();
    private final Arrays tame = new Arrays(POOL);
    private final Arrays wild = new Arrays(POOL);
    private final Arrays[][] sets = new Arrays[POOL][];
    private final Cell[] cells = {new Cell(0), Input.FIXED, new Twice(0), new Meddler(0), new Picky(0)};
    private final int[] small = new int[4];
    private final int[][] grid = new int[6][];
    private final double[][] plane = new double[6][];
    private final int[] orders = new int[POOL];
    private long state;
    private int length;
    private int kinds;
    private boolean aliased;
    private boolean alwaysWild;
    private Arrays a;
    private Arrays b;
    private Cell[] row;
    private int[] order;
    private String text;
    private int changes;

    Inputs() {
        for (int n = 0; n < POOL; n++) {
            fill(tame, n, 1 + below(100), 1 + below(100), 1 + below(1000) / 7.0);
            fill(wild, n, wildInt(), wildLong(), wildDouble());
            orders[n] = below(LENGTHS[0]);
        }
    }

    private void fill(Arrays pool, int n, int narrow, long wide, double real) {
        pool.z[n] = (narrow & 1) != 0;
        pool.b[n] = (byte) narrow;
        pool.c[n] = (char) narrow;
        pool.s[n] = (short) narrow;
        pool.i[n] = narrow;
        pool.j[n] = wide;
        pool.f[n] = (float) real;
        pool.d[n] = real;
    }

    private long random() {
        state = state * 6364136223846793005L + 1442695040888963407L;
        return state ^ state >>> 32;
    }

    private int below(int bound) {
        return (int) (random() >>> 33) % bound;
    }

    private int wildInt() {
        return below(3) == 0 ? INTS[below(INTS.length)] : (int) random();
    }

    private long wildLong() {
        return below(2) == 0 ? (long) wildInt() << 32 * below(2) : random();
    }

    private double wildDouble() {
        return below(12) == 0 ? DOUBLES[below(DOUBLES.length)] : wildInt() / 1024.0;
    }

    private Arrays set(int size, int which) {
        if (sets[size] == null) {
            sets[size] = new Arrays[] {new Arrays(size), new Arrays(size)};
        }
        return sets[size][which];
    }

    /** Chooses what is ordinary for one program. */
    void start(long seed) {
        state = seed * 0x9e3779b97f4a7c15L;
        length = LENGTHS[below(LENGTHS.length)];
        kinds = below(2) == 0 ? 2 : 3 + below(3);
        aliased = below(6) == 0;
        alwaysWild = below(2) == 0;
        row = new Cell[length];
        order = new int[length];
        text = "the quick brown fox \u00e9\u4e16\ud800 jumps over the lazy dog, and then over another one".substring(0, length);
    }

    private boolean has(int change) {
        return (changes >> change & 1) != 0;
    }

    /** An ordinary input, or one that differs from those in up to three ways. */
    Input next(boolean unusual) {
        changes = unusual ? 1 << below(16) | 1 << below(24) | (below(2) << below(24)) : 0;
        boolean isWild = alwaysWild || has(0) || has(1);
        in.n = has(2) || has(3) ? length - 3 + below(6) : has(4) ? below(length) - 2 : length - 4;
        in.m = has(5) ? below(9) - 2 : 2;
        in.k = has(6) ? below(12) - 6 : has(7) ? wildInt() : below(3);
        // A counter from here overflows just as it reaches one of the usual limits.
        int top = Integer.MAX_VALUE - (below(2) == 0 ? in.n : length) + below(4) - 1;
        in.base = has(8) || has(22) || has(23) ? top : has(9) ? Integer.MIN_VALUE + below(4) : 100;
        in.fuel = 90;
        in.x = isWild ? wildInt() : 1 + below(9);
        in.y = has(10) ? -below(2) : 3 + below(40);
        in.v = isWild ? wildLong() : 5;
        in.w = has(10) ? -below(2) : 1 + below(70);
        in.d = has(1) ? DOUBLES[below(DOUBLES.length)] : 0.3;
        in.e = isWild ? wildDouble() : 2.5;
        in.f = (float) in.d;
        in.g = (float) in.e;

        a = set(has(11) ? length - 1 - 4 * below(2) : length, 0);
        b = set(has(12) ? length - 1 - 4 * below(2) : has(20) ? 0 : length, 1);
        a.load(isWild ? wild : tame, below(POOL - length));
        b.load(isWild ? wild : tame, below(POOL - length));
        arrays(a, aliased != (has(13) || has(14)) ? a : b);
        objects();
        if (has(15)) {
            clearSome();
        }
        return in;
    }

    private void arrays(Arrays first, Arrays second) {
        in.za = first.z; in.zb = second.z;
        in.ba = first.b; in.bb = second.b;
        in.ca = first.c; in.cb = second.c;
        in.sa = first.s; in.sb = second.s;
        in.ia = first.i; in.ib = second.i;
        in.ja = first.j; in.jb = second.j;
        in.fa = first.f; in.fb = second.f;
        in.da = first.d; in.db = second.d;
        for (int n = 0; n < grid.length; n++) {
            grid[n] = n % 2 == 0 ? first.i : second.i;
            plane[n] = n % 3 == 0 ? first.d : second.d;
        }
        if (has(16)) {
            grid[below(3)] = small;
            plane[below(3)] = null;
        }
        System.arraycopy(tame.i, 0, small, 0, small.length);
        System.arraycopy(wild.i, 0, Input.TABLE, 0, Input.TABLE.length);
        System.arraycopy(orders, below(POOL - length), order, 0, length);
        if (has(17)) {
            order[below(length)] = below(2) == 0 ? -1 : length;
        }
        in.grid = grid;
        in.plane = plane;
        in.t = small;
        in.order = order;
        in.text = text;
        Input.counter = 0;
        Input.total = 0;
        Input.shared = second.i;
    }

    private void objects() {
        int limit = has(18) || has(3) || has(6) ? cells.length : kinds;
        for (int n = 0; n < cells.length; n++) {
            Cell cell = cells[n];
            cell.wide = cell.flag = cell.value = n + 1;
            cell.real = cell.small = (byte) -n;
            cell.items = n % 2 == 0 ? in.ia : in.ib;
            cell.next = cells[n / 2];
        }
        in.cells = has(21) ? new Twice[length] : row;
        for (int n = 0; n < length; n++) {
            in.cells[n] = cells[has(21) ? 2 : n % limit];
        }
        in.p = cells[below(limit)];
        in.q = has(13) || has(19) ? in.p : cells[below(limit)];
    }

    private void clearSome() {
        switch (below(4)) {
            case 0 -> { in.zb = null; in.bb = null; in.ib = null; in.fb = null; in.q = null; }
            case 1 -> { in.cb = null; in.sb = null; in.jb = null; in.db = null; in.text = null; }
            case 2 -> { in.ia = null; in.p.next = null; in.cells[below(length)] = null; }
            default -> { grid[below(3)] = null; in.p.items = null; }
        }
    }

    private static long hash(long hash, int[] values) {
        if (values != null && values.length > 0) {
            hash = (hash * 31 + values.length) * 31 + values[0] + 3L * values[values.length / 2];
        }
        return hash * 31;
    }

    private static long hash(long hash, Cell cell) {
        if (cell == null) {
            return hash * 31;
        }
        hash = hash * 31 + cell.value + 3 * cell.wide + 5 * cell.small + 7 * cell.flag + Double.doubleToLongBits(cell.real);
        return hash(hash + (cell.next == null ? 0 : cell.next.value) + (Thread.holdsLock(cell) ? 1 : 0), cell.items);
    }

    /** A checksum of all that the program can have written. */
    long hash() {
        long hash = b.hash(a.hash(Input.counter + 31 * Input.total));
        for (Cell cell : cells) {
            hash = hash(hash, cell);
        }
        for (Cell cell : in.cells) {
            hash = hash * 31 + (cell == null ? 0 : cell.value);
        }
        for (int[] values : grid) {
            hash = hash(hash, values);
        }
        hash = hash(hash(hash(hash, in.p), in.ib), Input.shared) + in.x + 3 * in.v;
        for (int n = 0; n < length; n++) {
            hash = hash * 31 + Input.TABLE[n];
        }
        return hash * 31 + small[0] + 3L * small[1] + 5L * small[2] + 7L * small[3];
    }

    @Override
    public String toString() {
        return "lengths " + a.z.length + " and " + b.z.length + (in.za == in.zb ? ", aliased" : "") + ", n=" + in.n + " m="
            + in.m + " k=" + in.k + " base=" + in.base + " y=" + in.y;
    }
}
