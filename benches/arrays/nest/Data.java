package nest;

import support.Random;

/** Inputs and checksums for the nests. nests.c has the same. */
final class Data {
    private Data() {}

    static double[] vector(int seed, int length) {
        return new Random(seed).doubles(length);
    }

    static double[][] matrix(int seed, int rows, int columns) {
        Random random = new Random(seed);
        double[][] matrix = new double[rows][];
        for (int i = 0; i < rows; i++) {
            matrix[i] = random.doubles(columns);
        }
        return matrix;
    }

    /** A square matrix whose diagonal outweighs the rest, so that it can be factored with no pivots. */
    static double[][] dominant(int seed, int size) {
        double[][] matrix = matrix(seed, size, size);
        for (int i = 0; i < size; i++) {
            matrix[i][i] += size;
        }
        return matrix;
    }

    static float[] floats(int seed, int length) {
        Random random = new Random(seed);
        float[] values = new float[length];
        for (int i = 0; i < length; i++) {
            values[i] = random.below(2001) / 1000f - 1;
        }
        return values;
    }

    static int[][] integers(int seed, int size, int bound) {
        Random random = new Random(seed);
        int[][] matrix = new int[size][];
        for (int i = 0; i < size; i++) {
            matrix[i] = random.ints(size, bound);
        }
        return matrix;
    }

    static void copy(Object[] from, Object[] to, int columns) {
        for (int i = 0; i < from.length; i++) {
            System.arraycopy(from[i], 0, to[i], 0, columns);
        }
    }

    // Each checksum takes a few dozen elements, so that it costs little beside the nest.

    static long sum(double[] values) {
        long hash = 0;
        for (int i = values.length - 1; i >= 0; i -= values.length / 32 + 1) {
            hash = hash * 31 + Double.doubleToRawLongBits(values[i]);
        }
        return hash;
    }

    static long sum(float[] values) {
        long hash = 0;
        for (int i = values.length - 1; i >= 0; i -= values.length / 32 + 1) {
            hash = hash * 31 + Float.floatToRawIntBits(values[i]);
        }
        return hash;
    }

    static long sum(int[] values) {
        long hash = 0;
        for (int i = values.length - 1; i >= 0; i -= values.length / 32 + 1) {
            hash = hash * 31 + values[i];
        }
        return hash;
    }

    static long sum(double[][] rows) {
        return sum(rows[rows.length / 2]) * 31 + sum(rows[rows.length - 2]);
    }

    static long sum(int[][] rows) {
        return sum(rows[rows.length / 2]) * 31 + sum(rows[rows.length - 2]);
    }
}
