/** Two square arrays of rows of each type that a program uses. Their rows may be shared, short or null. */
final class Matrices {
    private static final int LEAST_SIDE = 19;
    private static final int SIDES = 7;

    // The ways in which rows are shared. None of them makes a program throw.
    private static final int ONE_MATRIX = 0;
    private static final int ROW_REPEATED = 1;
    private static final int ROW_IN_BOTH = 2;
    private static final int ROW_IS_FLAT_ARRAY = 3;
    private static final int ROWS_REVERSED = 4;
    private static final int SHARINGS = 5;

    // The ways in which they are spoiled.
    private static final int ROW_NULL = 0;
    private static final int ROW_SHORT = 1;
    private static final int SIDE_TOO_LONG = 2;
    private static final int ORIGIN_MOVED = 3;
    private static final int FAULTS = 4;

    private final Dice dice;
    private final int uses;
    /** The rows of the first matrix and then those of the second. They are kept while their length suits. */
    private ArraySet[] rows = new ArraySet[0];

    Matrices(Dice dice, int uses) {
        this.dice = dice;
        this.uses = uses;
    }

    /** @param flat the arrays whose last elements a program may treat as a matrix */
    void fill(Input in, ArraySet flat, boolean isVaried, boolean isSpoiled) {
        int side = isVaried || rows.length == 0 ? LEAST_SIDE + dice.below(SIDES) : rows.length / 2;
        if (rows.length != 2 * side) {
            rows = new ArraySet[2 * side];
            for (int n = 0; n < rows.length; n++) {
                rows[n] = new ArraySet(uses, side);
            }
        }
        for (ArraySet row : rows) {
            row.load(ArraySet.TAME, dice.below(ArraySet.POOL_LENGTH - side));
        }
        in.side = side;
        in.origin = flat.length - side * side;
        ArraySet[] chosen = rows.clone();
        int sharing = dice.below(isVaried ? SHARINGS + 1 : 3 * SHARINGS);
        share(chosen, sharing, flat);
        if (isSpoiled) {
            spoil(in, chosen);
        }
        publish(in, chosen, sharing == ONE_MATRIX);
    }

    private void share(ArraySet[] chosen, int sharing, ArraySet flat) {
        int side = chosen.length / 2;
        int some = dice.below(chosen.length - 2);
        if (sharing == ROW_REPEATED) {
            chosen[some + 1 + dice.below(2)] = chosen[some];
        } else if (sharing == ROW_IN_BOTH) {
            chosen[dice.below(side)] = chosen[side + dice.below(side)];
        } else if (sharing == ROW_IS_FLAT_ARRAY) {
            chosen[some] = flat;
        } else if (sharing == ROWS_REVERSED) {
            for (int n = 0; n < side; n++) {
                chosen[side + n] = rows[side - 1 - n];
            }
        }
    }

    private void spoil(Input in, ArraySet[] chosen) {
        int fault = dice.below(FAULTS);
        if (fault == ROW_NULL) {
            chosen[dice.below(chosen.length)] = new ArraySet(0, 0);
        } else if (fault == ROW_SHORT) {
            chosen[dice.below(chosen.length)] = new ArraySet(uses, in.side - 1 - dice.below(3));
        } else if (fault == SIDE_TOO_LONG) {
            in.side += 1 + dice.below(2);
        } else if (fault == ORIGIN_MOVED) {
            in.origin = dice.below(3) == 0 ? dice.wildInt() : in.origin + 1 + dice.below(2 * in.side);
        }
    }

    private static void publish(Input in, ArraySet[] chosen, boolean areOne) {
        int side = chosen.length / 2;
        short[][][] shorts = new short[2][side][];
        int[][][] ints = new int[2][side][];
        float[][][] floats = new float[2][side][];
        double[][][] doubles = new double[2][side][];
        for (int n = 0; n < chosen.length; n++) {
            shorts[n / side][n % side] = chosen[n].s;
            ints[n / side][n % side] = chosen[n].i;
            floats[n / side][n % side] = chosen[n].f;
            doubles[n / side][n % side] = chosen[n].d;
        }
        int second = areOne ? 0 : 1;
        in.sma = shorts[0]; in.smb = shorts[second];
        in.ima = ints[0]; in.imb = ints[second];
        in.fma = floats[0]; in.fmb = floats[second];
        in.dma = doubles[0]; in.dmb = doubles[second];
    }

    long hash(long hash) {
        for (ArraySet row : rows) {
            hash = row.hash(hash);
        }
        return hash;
    }
}
