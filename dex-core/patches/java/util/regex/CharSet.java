package java.util.regex;

/** A set of code points: a bitmap for ASCII, and a test for the rest. */
final class CharSet implements Pattern.CharPredicate {
    static final CharSet EMPTY = new CharSet(0, 0, null);

    private static final long ASCII_CAPITALS = 0x07fffffeL;
    private static final int KELVIN_SIGN = 0x212a;
    private static final int LONG_S = 0x17f;

    private final long low;
    private final long high;

    /** Asked only about what is not ASCII. Null if none of that belongs. */
    private final Pattern.CharPredicate beyond;

    CharSet(long low, long high, Pattern.CharPredicate beyond) {
        this.low = low;
        this.high = high;
        this.beyond = beyond;
    }

    static CharSet of(int c) {
        return range(c, c);
    }

    static CharSet of(Pattern.CharPredicate test) {
        long low = 0;
        long high = 0;
        for (int bit = 0; bit < 64; bit++) {
            low |= test.is(bit) ? 1L << bit : 0;
            high |= test.is(64 + bit) ? 1L << bit : 0;
        }
        return new CharSet(low, high, test);
    }

    static CharSet range(int first, int last) {
        Pattern.CharPredicate beyond = last < 128 ? null : c -> c >= first && c <= last;
        return new CharSet(bits(first, last), bits(first - 64, last - 64), beyond);
    }

    /** Those of the bits from {@code first} to {@code last} that a word has. */
    private static long bits(int first, int last) {
        if (last < 0 || first > 63) {
            return 0;
        }
        return -1L << Math.max(first, 0) & -1L >>> 63 - Math.min(last, 63);
    }

    @Override
    public boolean is(int c) {
        return c < 128 ? hasAscii(c) : beyond != null && beyond.is(c);
    }

    private boolean hasAscii(int c) {
        return ((c < 64 ? low : high) >> c & 1) != 0;
    }

    /** How many units the member at a position takes up; 0 if there is none. The middle of a surrogate pair has none. */
    int widthAt(CharSequence text, int at, int limit) {
        char unit = text.charAt(at);
        if (unit < 128) {
            return hasAscii(unit) ? 1 : 0;
        }
        if (at > 0 && Character.isSurrogatePair(text.charAt(at - 1), unit)) {
            return 0;
        }
        int c = at + 1 < limit ? Character.codePointAt(text, at) : unit;
        return is(c) ? Character.charCount(c) : 0;
    }

    CharSet union(CharSet other) {
        Pattern.CharPredicate mine = beyond;
        Pattern.CharPredicate theirs = other.beyond;
        Pattern.CharPredicate either = mine == null ? theirs : theirs == null ? mine : c -> mine.is(c) || theirs.is(c);
        return new CharSet(low | other.low, high | other.high, either);
    }

    CharSet intersection(CharSet other) {
        return new CharSet(low & other.low, high & other.high, c -> is(c) && other.is(c));
    }

    CharSet complement() {
        return new CharSet(~low, ~high, c -> !is(c));
    }

    /** With every character that folds to the same as a member. */
    CharSet inAnyCase() {
        long capitals = (high | high >>> 32) & ASCII_CAPITALS;
        capitals |= is(KELVIN_SIGN) ? 1L << 'K' - 64 : 0;
        capitals |= is(LONG_S) ? 1L << 'S' - 64 : 0;
        return new CharSet(low, high | capitals | capitals << 32, c -> CaseFolding.hasAnyCase(this, c));
    }
}
