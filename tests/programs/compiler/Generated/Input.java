/** The first value of each variable of a generated program. xtask/src/generator/support.rs describes these to it. */
final class Input {
    /** At least as long as the other arrays. */
    static final int[] TABLE = new int[68];
    static final Cell FIXED = new Cell(0);
    static int counter;
    static long total;
    static int[] shared;

    /** Ordinarily four less than the length of the arrays. */
    int n;
    /** Always small. */
    int m;
    /** An offset; ordinarily 0 to 2. */
    int k;
    /** Where a counter starts; at times where it will overflow. */
    int base;
    int fuel, i, j, l, u, x, y;
    long li, v, w;
    float f, g;
    double d, e;
    boolean[] za, zb;
    byte[] ba, bb;
    char[] ca, cb;
    short[] sa, sb;
    int[] ia, ib;
    long[] ja, jb;
    float[] fa, fb;
    double[] da, db;
    /** Indices, never written. */
    int[] order;
    /** Four elements. */
    int[] t;
    /** Six rows. */
    int[][] grid;
    double[][] plane;
    Cell[] cells;
    Cell p, q;
    String text;
}
