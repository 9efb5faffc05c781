import java.lang.ref.WeakReference;

/** The first value of each variable of a generated program. src/names.rs describes these to the generator. */
final class Input {
    /** At least as long as the other arrays of a program that uses it. */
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
    /** Ordinarily 1 to 3; at times zero, negative or huge. */
    int step;
    /** The same, but never zero. */
    int leap;
    /** An index, most often a late one. */
    int spot;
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
    /** Ordinarily zeros, which keep a probe from its cast. */
    int[] tags;
    /** Four elements. */
    int[] t;
    /** Six rows, ordinarily of one length. */
    int[][] grid;
    double[][] plane;
    /** Six rows of several lengths, some of them the same array. Some of those in {@code holey} are null. */
    int[][] jagged, holey;
    int[] row;
    /** The rows and the columns of each matrix. */
    int side;
    /** Where a matrix starts within a flat array. Ordinarily it ends with that array. */
    int origin;
    short[][] sma, smb;
    int[][] ima, imb;
    float[][] fma, fmb;
    double[][] dma, dmb;
    Cell[] cells;
    Cell p, q;
    /** One object of each of eight classes. */
    Object[] things;
    Object o, r;
    /** Programs leave objects here, so that they escape. */
    Object found, garbage;
    String text, other;

    // Steps and bounds that Spinner changes, so that a loop never ends.
    int pace, first, last, lowest, even;
    // Ways in which Stoppable ends such a loop.
    volatile int stop;
    WeakReference<Object> weak;
}
