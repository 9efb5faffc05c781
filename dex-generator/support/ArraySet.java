/** One array of each type that a program uses, all of one length. The others are null. */
final class ArraySet {
    static final int POOL_LENGTH = 700;
    /** What arrays are filled from: small positive numbers, and any at all. */
    static final ArraySet TAME = pool(false);
    static final ArraySet WILD = pool(true);

    final int length;
    final boolean[] z;
    final byte[] b;
    final char[] c;
    final short[] s;
    final int[] i;
    final long[] j;
    final float[] f;
    final double[] d;

    ArraySet(int uses, int length) {
        this.length = length;
        z = (uses & 1 << Uses.BOOLEANS) != 0 ? new boolean[length] : null;
        b = (uses & 1 << Uses.BYTES) != 0 ? new byte[length] : null;
        c = (uses & 1 << Uses.CHARS) != 0 ? new char[length] : null;
        s = (uses & 1 << Uses.SHORTS) != 0 ? new short[length] : null;
        i = (uses & 1 << Uses.INTS) != 0 ? new int[length] : null;
        j = (uses & 1 << Uses.LONGS) != 0 ? new long[length] : null;
        f = (uses & 1 << Uses.FLOATS) != 0 ? new float[length] : null;
        d = (uses & 1 << Uses.DOUBLES) != 0 ? new double[length] : null;
    }

    private static ArraySet pool(boolean isWild) {
        Dice dice = new Dice(1);
        ArraySet pool = new ArraySet(Uses.ANY_ARRAY, POOL_LENGTH);
        for (int n = 0; n < POOL_LENGTH; n++) {
            int narrow = isWild ? dice.wildInt() : 1 + dice.below(100);
            double real = isWild ? dice.wildDouble() : 1 + dice.below(1000) / 7.0;
            pool.z[n] = (narrow & 1) != 0;
            pool.b[n] = (byte) narrow;
            pool.c[n] = (char) narrow;
            pool.s[n] = (short) narrow;
            pool.i[n] = narrow;
            pool.j[n] = isWild ? dice.wildLong() : 1 + dice.below(100);
            pool.f[n] = (float) real;
            pool.d[n] = real;
        }
        return pool;
    }

    void load(ArraySet pool, int from) {
        if (z != null) System.arraycopy(pool.z, from, z, 0, length);
        if (b != null) System.arraycopy(pool.b, from, b, 0, length);
        if (c != null) System.arraycopy(pool.c, from, c, 0, length);
        if (s != null) System.arraycopy(pool.s, from, s, 0, length);
        if (i != null) System.arraycopy(pool.i, from, i, 0, length);
        if (j != null) System.arraycopy(pool.j, from, j, 0, length);
        if (f != null) System.arraycopy(pool.f, from, f, 0, length);
        if (d != null) System.arraycopy(pool.d, from, d, 0, length);
    }

    long hash(long hash) {
        if (z != null) hash = Checksum.of(hash, z);
        if (b != null) hash = Checksum.of(hash, b);
        if (c != null) hash = Checksum.of(hash, c);
        if (s != null) hash = Checksum.of(hash, s);
        if (i != null) hash = Checksum.of(hash, i);
        if (j != null) hash = Checksum.of(hash, j);
        if (f != null) hash = Checksum.of(hash, f);
        if (d != null) hash = Checksum.of(hash, d);
        return hash;
    }
}
