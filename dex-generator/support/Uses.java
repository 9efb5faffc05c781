/** The parts of an input that a program may use, as the numbers of bits. src/uses.rs works them out. */
final class Uses {
    // The arrays, by the type of their elements.
    static final int BOOLEANS = 0;
    static final int BYTES = 1;
    static final int CHARS = 2;
    static final int SHORTS = 3;
    static final int INTS = 4;
    static final int LONGS = 5;
    static final int FLOATS = 6;
    static final int DOUBLES = 7;
    static final int ARRAY_KINDS = 8;
    static final int ANY_ARRAY = (1 << ARRAY_KINDS) - 1;

    static final int N = 8;
    static final int M = 9;
    static final int K = 10;
    static final int BASE = 11;
    static final int WHOLES = 12;
    static final int REALS = 13;
    static final int STEP = 14;
    static final int ROWS = 15;
    static final int JAGGED = 16;
    static final int ORDER = 17;
    static final int CELLS = 18;
    static final int THINGS = 19;
    static final int TAGS = 20;
    static final int TEXT = 21;
    static final int TABLE = 22;
    /** The two arrays of each type start with the same contents. */
    static final int ALIKE = 23;
    static final int MATRICES = 24;
    /** The parts that an input can spoil. */
    static final int SPOILABLE = (1 << TABLE) - 1 | 1 << MATRICES;

    private Uses() {}
}
