/** The objects among the inputs of one program. */
final class Cells {
    private static final int THINGS = 8;

    private final Cell[] all = {new Cell(0), Input.FIXED, new Twice(0), new Meddler(0), new Picky(0)};
    private final Dice dice;
    private final int fitting;
    /** How many of the cells ordinary inputs have. The first two are of one class. */
    private final int ordinaryKinds;
    private Cell[] row = {};

    Cells(Dice dice, int fitting) {
        this.dice = dice;
        this.fitting = fitting;
        ordinaryKinds = dice.below(2) == 0 ? 2 : 3 + dice.below(3);
    }

    void fill(Input in, int length, boolean isSpoiled) {
        for (int n = 0; n < all.length; n++) {
            Cell cell = all[n];
            cell.wide = cell.flag = cell.value = n + 1;
            cell.real = cell.small = (byte) -n;
            cell.items = n % 2 == 0 ? in.ia : in.ib;
            cell.next = all[n / 2];
        }
        if (row.length != length) {
            row = new Cell[length];
        }
        int kinds = isSpoiled && dice.below(2) == 0 ? all.length : ordinaryKinds;
        System.arraycopy(all, 0, row, 0, kinds);
        for (int filled = kinds; filled < length; filled *= 2) {
            System.arraycopy(row, 0, row, filled, Math.min(filled, length - filled));
        }
        in.cells = row;
        in.p = all[dice.below(kinds)];
        in.q = all[dice.below(kinds)];
        if (isSpoiled) {
            spoil(in, length);
        }
    }

    private void spoil(Input in, int length) {
        switch (dice.below(8)) {
            case 0 -> in.q = null;
            case 1 -> in.p.next = null;
            case 2 -> in.p.items = null;
            case 3 -> in.cells[dice.below(length)] = null;
            case 4 -> {
                in.cells = new Twice[length];
                for (int n = 0; n < length; n++) {
                    in.cells[n] = all[2];
                }
            }
            default -> in.p = all[2 + dice.below(3)];
        }
    }

    /** The classes are in the order of {@code THING_CLASSES} in src/names.rs. */
    void fillThings(Input in, boolean isSpoiled) {
        in.things = new Object[] {all[0], all[2], all[4], in.ia, in.ja, in.cells, "one of the things", 77};
        in.o = in.things[fitting];
        in.r = in.things[dice.below(THINGS)];
        if (isSpoiled) {
            in.o = dice.below(4) == 0 ? null : in.things[dice.below(THINGS)];
            in.things[dice.below(THINGS)] = null;
        }
    }

    long hash(long hash, Input in) {
        for (Cell cell : all) {
            hash = Checksum.of(hash, cell);
        }
        for (Cell cell : in.cells) {
            hash = hash * 31 + (cell == null ? 0 : cell.value);
        }
        return hash;
    }
}
