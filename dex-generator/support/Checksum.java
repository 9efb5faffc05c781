/**
 * Adds values to a checksum. Every NaN counts as the same.
 *
 * <p>A product carries a difference only towards the high bits, where two of them can cancel. So after each value of 64
 * bits, the high half is folded into the low.
 */
final class Checksum {
    private static final long FACTOR = 1000003;

    private Checksum() {}

    static long of(long hash, long value) {
        hash = hash * FACTOR + value;
        return hash ^ hash >>> 31;
    }

    static long of(long hash, boolean[] values) {
        for (boolean value : values) hash = hash * FACTOR + (value ? 1 : 0);
        return hash;
    }

    static long of(long hash, byte[] values) {
        for (byte value : values) hash = hash * FACTOR + value;
        return hash;
    }

    static long of(long hash, char[] values) {
        for (char value : values) hash = hash * FACTOR + value;
        return hash;
    }

    static long of(long hash, short[] values) {
        for (short value : values) hash = hash * FACTOR + value;
        return hash;
    }

    static long of(long hash, int[] values) {
        for (int value : values) hash = hash * FACTOR + value;
        return hash;
    }

    static long of(long hash, long[] values) {
        for (long value : values) hash = (hash ^ hash >>> 31) * FACTOR + value;
        return hash;
    }

    static long of(long hash, float[] values) {
        for (float value : values) hash = hash * FACTOR + (value == value ? Float.floatToRawIntBits(value) : 1);
        return hash;
    }

    static long of(long hash, double[] values) {
        for (double value : values) {
            hash = (hash ^ hash >>> 31) * FACTOR + (value == value ? Double.doubleToRawLongBits(value) : 1);
        }
        return hash;
    }

    /** Enough of an array to tell which one it is. */
    static long sample(long hash, int[] values) {
        if (values == null || values.length == 0) {
            return hash * FACTOR;
        }
        return (hash * FACTOR + values.length) * FACTOR + values[0] + 3L * values[values.length / 2];
    }

    static long of(long hash, Cell cell) {
        if (cell == null) {
            return hash * FACTOR;
        }
        hash = hash * FACTOR + cell.value + 3 * cell.wide + 5 * cell.small + 7L * cell.flag;
        hash = hash * FACTOR + (cell.real == cell.real ? Double.doubleToRawLongBits(cell.real) : 1);
        hash = hash * FACTOR + (cell.next == null ? 0 : cell.next.value) + (Thread.holdsLock(cell) ? 1 : 0);
        return sample(hash, cell.items);
    }

    /** An object of any class. */
    static long ofThing(long hash, Object thing) {
        if (thing == null) {
            return hash * FACTOR;
        }
        hash = hash * FACTOR + thing.getClass().getName().hashCode();
        if (thing instanceof Cell) {
            return of(hash, (Cell) thing);
        }
        return thing instanceof int[] ? sample(hash, (int[]) thing) : hash;
    }
}
