interface Combiner {
    int combine(int a, int b);
}

class Cell implements Combiner, Cloneable {
    int value;
    long wide;
    double real;
    byte small;
    volatile int flag;
    int[] items = Input.shared;
    Cell next = this;

    Cell(int value) { this.value = value; }

    final int item(int index) { return items[index]; }

    int apply(int a) { return a + value; }

    Cell twin() {
        try {
            return (Cell) clone();
        } catch (CloneNotSupportedException e) {
            throw new AssertionError(e);
        }
    }

    @Override public int combine(int a, int b) { return a ^ b; }
}

class Twice extends Cell {
    Twice(int value) { super(value); }

    @Override int apply(int a) { return 2 * super.apply(a); }
}

/** Changes what its caller may have loaded already. */
class Meddler extends Cell {
    Meddler(int value) { super(value); }

    @Override int apply(int a) { return value += ++Input.counter + a; }

    @Override public int combine(int a, int b) { return Input.shared[a & 3] += b; }
}

/** Throws now and then. */
final class Picky extends Twice {
    Picky(int value) { super(value); }

    @Override int apply(int a) { return value / (a & 31); }

    @Override public int combine(int a, int b) { return a < 0 ? next.apply(b) : Math.max(a, b); }
}
