package java.util;

/** Stands in for the JDK's class, with the sequences that its specification fixes. */
public class Random {
    private static final long MULTIPLIER = 0x5deece66dL;
    private static final long MASK = (1L << 48) - 1;

    private long state;

    /** The second of a pair of normal deviates, or NaN. */
    private double spareGaussian = Double.NaN;

    public Random() {
        this((long) (Math.random() * MASK));
    }

    public Random(long seed) {
        setSeed(seed);
    }

    public synchronized void setSeed(long seed) {
        state = (seed ^ MULTIPLIER) & MASK;
        spareGaussian = Double.NaN;
    }

    protected synchronized int next(int bits) {
        state = state * MULTIPLIER + 11 & MASK;
        return (int) (state >>> 48 - bits);
    }

    public int nextInt() {
        return next(32);
    }

    public int nextInt(int bound) {
        if (bound <= 0) {
            throw new IllegalArgumentException("bound must be positive");
        }
        if (Integer.bitCount(bound) == 1) {
            return (int) ((long) next(31) * bound >> 31);
        }
        while (true) {
            // A draw from the last, incomplete run of values would favour small results.
            int draw = next(31);
            int value = draw % bound;
            if ((long) draw - value + bound <= 1L << 31) {
                return value;
            }
        }
    }

    public long nextLong() {
        return ((long) next(32) << 32) + next(32);
    }

    public boolean nextBoolean() {
        return next(1) != 0;
    }

    public float nextFloat() {
        return next(24) * 0x1p-24f;
    }

    public double nextDouble() {
        return ((long) next(26) << 27 | next(27)) * 0x1p-53;
    }

    public void nextBytes(byte[] bytes) {
        int word = 0;
        for (int i = 0; i < bytes.length; i++) {
            word = i % 4 == 0 ? nextInt() : word >> 8;
            bytes[i] = (byte) word;
        }
    }

    /** Marsaglia's polar method. */
    public synchronized double nextGaussian() {
        double spare = spareGaussian;
        spareGaussian = Double.NaN;
        while (Double.isNaN(spare)) {
            double x = 2 * nextDouble() - 1;
            double y = 2 * nextDouble() - 1;
            double radius = x * x + y * y;
            if (radius > 0 && radius < 1) {
                double scale = StrictMath.sqrt(-2 * StrictMath.log(radius) / radius);
                spareGaussian = y * scale;
                return x * scale;
            }
        }
        return spare;
    }
}
