/** Makes the inputs of one program from its seed. Only the parts that it uses are made, and checked afterwards. */
final class Inputs {
    private static final int ROWS = 6;
    private static final int[] ODD_STEPS = {0, 0, 0, -1, -1, -3, 7, 1 << 20, 1 << 30, Integer.MAX_VALUE,
        Integer.MAX_VALUE - 3, Integer.MIN_VALUE};
    private static final int[] ORDERS = orders();
    private static final String PROSE = prose();

    // The ways in which the arrays are spoiled.
    private static final int UNSPOILED = -1;
    private static final int FIRST_SHORT = 0;
    private static final int SECOND_SHORT = 1;
    private static final int SECOND_EMPTY = 2;
    private static final int FIRST_NULL = 3;
    private static final int SECOND_NULL = 4;
    private static final int ANY_VALUES = 5;
    private static final int OTHER_ALIASING = 6;
    private static final int ARRAY_FAULTS = 7;
    private static final ArraySet NULLS = new ArraySet(0, 0);

    final Input in = new Input();
    private final Dice dice;
    private final Program program;
    private final int uses;
    private final boolean isOrdinarilyWild;
    private final boolean isOrdinarilyAliased;
    private final Cells cells;
    private final Matrices matrices;

    /** The parts of the present input that are not ordinary, as in {@link Uses}. */
    private int spoiled;
    private int length;
    private ArraySet first = NULLS;
    private ArraySet second = NULLS;

    Inputs(Program program, Dice dice) {
        this.program = program;
        this.dice = dice;
        uses = program.uses;
        matrices = (uses & 1 << Uses.MATRICES) != 0 ? new Matrices(dice, uses) : null;
        // A long sum of wild numbers is nearly always NaN, which would hide a wrong one.
        isOrdinarilyWild = matrices == null ? dice.below(3) != 0 : dice.below(6) == 0;
        isOrdinarilyAliased = dice.below(6) == 0;
        cells = (uses & 1 << Uses.CELLS) != 0 ? new Cells(dice, program.fitting) : null;
        in.t = new int[4];
    }

    private static int[] orders() {
        Dice dice = new Dice(2);
        int[] orders = new int[ArraySet.POOL_LENGTH];
        for (int n = 0; n < orders.length; n++) {
            orders[n] = dice.below(8);
        }
        return orders;
    }

    private static String prose() {
        StringBuilder prose = new StringBuilder();
        while (prose.length() < ArraySet.POOL_LENGTH) {
            prose.append("the quick brown fox jumps over the lazy dog, and then over another one ");
            prose.append((char) 0xe9).append((char) 0x4e16).append((char) 0xd800);
        }
        return prose.toString();
    }

    /** An input of the program's usual length, with new values. */
    Input ordinary() {
        return next(program.length, 0, false);
    }

    /** One that differs in ways that should fail no guard: in its length, and in whether its arrays are the same. */
    Input varied() {
        return next(program.length + dice.below(8), 0, dice.below(4) == 0);
    }

    /** One in which one or two of the parts that the program uses are spoiled. */
    Input hostile() {
        int parts = dice.below(3) == 0 ? somePart() | somePart() : somePart();
        return next(program.length + dice.below(4), parts, false);
    }

    private int somePart() {
        int parts = uses & Uses.SPOILABLE;
        if (parts == 0) {
            return 0;
        }
        for (int skipped = dice.below(Integer.bitCount(parts)); skipped > 0; skipped--) {
            parts &= parts - 1;
        }
        return parts & -parts;
    }

    private Input next(int length, int spoiled, boolean changesAliasing) {
        this.length = length;
        this.spoiled = spoiled;
        Input.counter = 0;
        Input.total = 0;
        System.arraycopy(ArraySet.TAME.i, 0, in.t, 0, in.t.length);
        in.found = null;
        bounds();
        numbers();
        if ((uses & Uses.ANY_ARRAY) != 0) arrays(changesAliasing);
        if ((uses & 1 << Uses.ROWS) != 0) rows();
        if ((uses & 1 << Uses.JAGGED) != 0) jaggedRows();
        if (matrices != null) matrices.fill(in, first, length != program.length, isSpoiled(Uses.MATRICES));
        if ((uses & 1 << Uses.ORDER) != 0) order();
        if ((uses & 1 << Uses.TAGS) != 0) tags();
        if ((uses & 1 << Uses.TEXT) != 0) texts();
        if ((uses & 1 << Uses.TABLE) != 0) System.arraycopy(ArraySet.WILD.i, 0, Input.TABLE, 0, Input.TABLE.length);
        if (cells != null) cells.fill(in, length, isSpoiled(Uses.CELLS));
        if ((uses & 1 << Uses.THINGS) != 0) cells.fillThings(in, isSpoiled(Uses.THINGS));
        return in;
    }

    private boolean isSpoiled(int part) {
        return (spoiled >> part & 1) != 0;
    }

    private void bounds() {
        in.n = length - 4;
        in.m = 2;
        in.k = dice.below(3);
        in.base = 100;
        in.step = 1 + dice.below(3);
        if (spoiled != 0) {
            spoilBounds();
        }
        in.leap = in.step == 0 ? -2 : in.step;
        in.spot = length - 1 - dice.below(dice.below(4) == 0 ? length : 8);
        in.fuel = length + 30;
        in.pace = 1 + (in.k & 1);
        in.last = in.n;
        in.lowest = -in.n;
        in.even = in.n > 0 ? 2 * in.n : 2;
    }

    private void spoilBounds() {
        if (isSpoiled(Uses.N)) in.n = dice.below(3) != 0 ? length - 3 + dice.below(6) : dice.below(length) - 2;
        if (isSpoiled(Uses.M)) in.m = dice.below(9) - 2;
        if (isSpoiled(Uses.K)) in.k = dice.below(2) == 0 ? dice.below(12) - 6 : dice.wildInt();
        if (isSpoiled(Uses.STEP)) in.step = ODD_STEPS[dice.below(ODD_STEPS.length)];
        if (isSpoiled(Uses.BASE)) {
            // A counter from here overflows just as it reaches one of the usual limits.
            int top = Integer.MAX_VALUE - (dice.below(2) == 0 ? in.n : length) + dice.below(4) - 1;
            in.base = dice.below(4) != 0 ? top : Integer.MIN_VALUE + dice.below(4);
        }
    }

    /** Ordinarily {@code y} and {@code w} are not zero, so that they can divide. */
    private void numbers() {
        boolean isOdd = isSpoiled(Uses.WHOLES);
        boolean isWild = isOrdinarilyWild || isOdd;
        in.x = isWild ? dice.wildInt() : 1 + dice.below(9);
        in.v = isWild ? dice.wildLong() : 1 + dice.below(9);
        in.y = isOdd ? dice.below(2) == 0 ? -dice.below(2) : dice.wildInt() : 3 + dice.below(40);
        in.w = isOdd ? dice.below(2) == 0 ? -dice.below(2) : dice.wildLong() : 1 + dice.below(70);
        if ((uses & 1 << Uses.REALS) != 0) {
            in.d = isSpoiled(Uses.REALS) ? dice.specialDouble() : 0.3;
            in.e = isOrdinarilyWild || isSpoiled(Uses.REALS) ? dice.wildDouble() : 2.5;
            in.f = (float) in.d;
            in.g = (float) in.e;
        }
    }

    private void arrays(boolean changesAliasing) {
        int fault = (spoiled & Uses.ANY_ARRAY) != 0 ? dice.below(ARRAY_FAULTS) : UNSPOILED;
        int shortLength = fault == UNSPOILED ? length : length - 1 - 4 * dice.below(2);
        first = sized(first, fault == FIRST_SHORT ? shortLength : length);
        second = sized(second, fault == SECOND_SHORT ? shortLength : fault == SECOND_EMPTY ? 0 : length);

        ArraySet pool = isOrdinarilyWild || fault == ANY_VALUES ? ArraySet.WILD : ArraySet.TAME;
        int from = dice.below(ArraySet.POOL_LENGTH - length);
        first.load(pool, from);
        second.load(pool, (uses & 1 << Uses.ALIKE) != 0 ? from : dice.below(ArraySet.POOL_LENGTH - length));

        boolean isAliased = isOrdinarilyAliased != (changesAliasing || fault == OTHER_ALIASING);
        ArraySet a = fault == FIRST_NULL ? NULLS : first;
        ArraySet b = fault == SECOND_NULL ? NULLS : isAliased ? first : second;
        in.za = a.z; in.zb = b.z;
        in.ba = a.b; in.bb = b.b;
        in.ca = a.c; in.cb = b.c;
        in.sa = a.s; in.sb = b.s;
        in.ia = a.i; in.ib = b.i;
        in.ja = a.j; in.jb = b.j;
        in.fa = a.f; in.fb = b.f;
        in.da = a.d; in.db = b.d;
        Input.shared = second.i;
    }

    /** Arrays are reused where they can be, because --gc-stress collects at each allocation. */
    private ArraySet sized(ArraySet old, int wanted) {
        return old != NULLS && old.length == wanted ? old : new ArraySet(uses, wanted);
    }

    private void rows() {
        if (in.grid == null) {
            in.grid = new int[ROWS][];
            in.plane = new double[ROWS][];
        }
        for (int n = 0; n < ROWS; n++) {
            in.grid[n] = n % 2 == 0 ? first.i : second.i;
            in.plane[n] = n % 3 == 0 ? first.d : second.d;
        }
        if (isSpoiled(Uses.ROWS)) {
            in.grid[dice.below(4)] = dice.below(2) == 0 ? in.t : null;
            in.plane[dice.below(4)] = dice.below(2) == 0 ? new double[4] : null;
        }
    }

    private void jaggedRows() {
        int[] brief = new int[8 + dice.below(5)];
        System.arraycopy(ArraySet.WILD.i, 0, brief, 0, brief.length);
        in.jagged = new int[][] {brief, first.i, second.i, first.i, first.i, brief};
        in.holey = new int[][] {first.i, null, brief, in.t, new int[0], second.i};
        in.holey[dice.below(ROWS)] = null;
        in.row = brief;
        if (isSpoiled(Uses.JAGGED)) {
            in.jagged[dice.below(ROWS)] = in.holey[dice.below(ROWS)];
        }
    }

    private void order() {
        in.order = new int[length];
        System.arraycopy(ORDERS, dice.below(ORDERS.length - length), in.order, 0, length);
        if (isSpoiled(Uses.ORDER)) {
            in.order[dice.below(length)] = dice.below(2) == 0 ? -1 : length;
        }
    }

    private void tags() {
        in.tags = new int[length];
        if (isSpoiled(Uses.TAGS)) {
            in.tags[dice.below(length)] = 1 + dice.below(2);
        }
    }

    /** The two texts are the same, or differ at one place. */
    private void texts() {
        in.text = PROSE.substring(0, length);
        char[] other = in.text.toCharArray();
        other[in.spot] += dice.below(2);
        in.other = new String(other);
        if (isSpoiled(Uses.TEXT)) {
            in.text = dice.below(2) == 0 ? null : PROSE.substring(0, length - 5);
        }
    }

    /** A checksum of all that the program can have written. */
    long hash() {
        long hash = Checksum.of(Input.counter + 31L * in.x, Input.total);
        hash = Checksum.of(second.hash(first.hash(hash)), in.t);
        hash = Checksum.ofThing(Checksum.sample(hash, in.ib), in.found);
        if ((uses & 1 << Uses.TABLE) != 0) hash = Checksum.of(hash, Input.TABLE);
        if ((uses & 1 << Uses.ROWS) != 0) hash = hashRows(hash, in.grid);
        if ((uses & 1 << Uses.JAGGED) != 0) hash = hashRows(Checksum.of(hash, in.row), in.jagged);
        if (matrices != null) hash = matrices.hash(hash);
        return cells == null ? hash : cells.hash(hash, in);
    }

    private static long hashRows(long hash, int[][] rows) {
        for (int[] row : rows) {
            hash = Checksum.sample(hash, row);
        }
        return hash;
    }

    @Override
    public String toString() {
        return "lengths " + first.length + " and " + second.length + ", spoiled 0x" + Integer.toHexString(spoiled)
            + ", n=" + in.n + " m=" + in.m + " k=" + in.k + " base=" + in.base + " step=" + in.step + " y=" + in.y;
    }
}
