package jdk.internal.vm;

/**
 * Comparing, searching and coding runs of elements with vectors. Callers check the bounds.
 *
 * <p>These natives reach no safepoint, so a long run goes to them in pieces.
 */
public final class Bulk {
    /** A native takes at most a few milliseconds over this many elements. It is a multiple of 3, 4 and 8. */
    private static final int PIECE = 3 << 18;

    private Bulk() {}

    /** How many of the first {@code count} characters agree before the first difference. */
    public static int commonPrefix(char[] left, int leftFrom, char[] right, int rightFrom, int count) {
        if (count > PIECE) {
            return longCommonPrefix(left, leftFrom, right, rightFrom, count);
        }
        return commonChars(left, leftFrom, right, rightFrom, count);
    }

    private static int longCommonPrefix(char[] left, int leftFrom, char[] right, int rightFrom, int count) {
        int done = 0;
        int step;
        do {
            step = commonChars(left, leftFrom + done, right, rightFrom + done, Math.min(count - done, PIECE));
            done += step;
        } while (step == PIECE);
        return done;
    }

    /** The same in bytes, at offsets as {@code Unsafe} takes them; -1 unless both are arrays of primitives. */
    public static long commonPrefix(Object left, long leftOffset, Object right, long rightOffset, long count) {
        long done = 0;
        int step;
        do {
            step = commonBytes(left, leftOffset + done, right, rightOffset + done, (int) Math.min(count - done, PIECE));
            done += step;
        } while (step == PIECE);
        return step < 0 ? -1 : done;
    }

    /** The first index of {@code c} in {@code from..to}, or -1. */
    public static int indexOf(char[] text, int from, int to, char c) {
        for (; to - from > PIECE; from += PIECE) {
            int found = firstChar(text, from, PIECE, c);
            if (found >= 0) {
                return found;
            }
        }
        return firstChar(text, from, to - from, c);
    }

    /** The last index of {@code c} below {@code to}, or -1. */
    public static int lastIndexOf(char[] text, int to, char c) {
        for (; to > PIECE; to -= PIECE) {
            int found = lastChar(text, to - PIECE, PIECE, c);
            if (found >= 0) {
                return found;
            }
        }
        return lastChar(text, 0, to, c);
    }

    /** The first index of {@code part} wholly within {@code from..to}, or -1. */
    public static int indexOf(char[] text, int from, int to, char[] part) {
        if ((long) (to - from) * part.length > PIECE) {
            return longIndexOf(text, from, to, part);
        }
        return firstPart(text, from, to - from, part);
    }

    /** Each place may cost as much as the part is long, so a piece has that many times fewer. */
    private static int longIndexOf(char[] text, int from, int to, char[] part) {
        int places = Math.max(PIECE / part.length, 1);
        for (; to - from - part.length >= places; from += places) {
            int found = firstPart(text, from, places + part.length - 1, part);
            if (found >= 0) {
                return found;
            }
        }
        return firstPart(text, from, to - from, part);
    }

    /** Encodes characters for as long as they are ASCII, and returns how many that was. */
    public static int encodeAscii(char[] chars, int from, int count, byte[] bytes, int at) {
        int done = 0;
        int step;
        do {
            step = charsToAscii(chars, from + done, Math.min(count - done, PIECE), bytes, at + done);
            done += step;
        } while (step == PIECE);
        return done;
    }

    /** Decodes bytes for as long as they are ASCII, and returns how many that was. */
    public static int decodeAscii(byte[] bytes, int from, int count, char[] chars, int at) {
        int done = 0;
        int step;
        do {
            step = asciiToChars(bytes, from + done, Math.min(count - done, PIECE), chars, at + done);
            done += step;
        } while (step == PIECE);
        return done;
    }

    /** Enough bytes for the UTF-8 of the characters from an index on. It is exact unless a surrogate is alone. */
    public static long roomForUtf8(char[] chars, int from) {
        long room = 0;
        for (; chars.length - from > PIECE; from += PIECE) {
            room += utf8Room(chars, from, PIECE);
        }
        return room + utf8Room(chars, from, chars.length - from);
    }

    /** Encodes the characters from an index on, with {@code ?} for a lone surrogate, and returns where the bytes end. */
    public static int encodeUtf8(char[] chars, int from, byte[] bytes, int at) {
        while (chars.length - from > PIECE) {
            int count = Character.isHighSurrogate(chars[from + PIECE - 1]) ? PIECE - 1 : PIECE;
            at += charsToUtf8(chars, from, count, bytes, at);
            from += count;
        }
        return at + charsToUtf8(chars, from, chars.length - from, bytes, at);
    }

    /** Decodes into room for a character a byte, with U+FFFD for what is malformed, and returns how many it wrote. */
    public static int decodeUtf8(byte[] bytes, int from, int to, char[] chars) {
        int at = 0;
        while (to - from > PIECE) {
            int end = sequenceStart(bytes, from + PIECE);
            at += utf8ToChars(bytes, from, end - from, chars, at);
            from = end;
        }
        return at + utf8ToChars(bytes, from, to - from, chars, at);
    }

    /** A place at or just before an index that is within no sequence, since those have at most four bytes. */
    private static int sequenceStart(byte[] bytes, int index) {
        for (int start = index; start > index - 4; start--) {
            boolean isContinuation = (bytes[start] & 0xc0) == 0x80;
            if (!isContinuation) {
                return start;
            }
        }
        return index;
    }

    /** Encodes groups of three bytes into another array, and returns how many bytes it read. */
    public static int encodeBase64(byte[] bytes, int from, int count, byte[] text, int at, boolean isUrl) {
        int groups = 0;
        int step;
        do {
            int start = from + 3 * groups;
            int length = Math.min(count - 3 * groups, PIECE);
            step = isUrl
                    ? bytesToUrlBase64(bytes, start, length, text, at + 4 * groups)
                    : bytesToBase64(bytes, start, length, text, at + 4 * groups);
            groups += step / 4;
        } while (step == PIECE / 3 * 4);
        return 3 * groups;
    }

    /** Decodes groups of four digits into another array, and returns how many. It stops before anything else. */
    public static int decodeBase64(byte[] text, int from, int count, byte[] bytes, int at, boolean isUrl) {
        int groups = 0;
        int step;
        do {
            int start = from + 4 * groups;
            int length = Math.min(count - 4 * groups, PIECE);
            step = isUrl
                    ? urlBase64ToBytes(text, start, length, bytes, at + 3 * groups)
                    : base64ToBytes(text, start, length, bytes, at + 3 * groups);
            groups += step / 3;
        } while (step == PIECE / 4 * 3);
        return groups;
    }

    private static native int commonChars(char[] left, int leftFrom, char[] right, int rightFrom, int count);

    private static native int commonBytes(Object left, long leftOffset, Object right, long rightOffset, int count);

    private static native int firstChar(char[] text, int from, int count, char c);

    private static native int lastChar(char[] text, int from, int count, char c);

    private static native int firstPart(char[] text, int from, int count, char[] part);

    private static native int utf8Room(char[] chars, int from, int count);

    // Each of these returns how many elements it wrote.

    private static native int charsToAscii(char[] chars, int from, int count, byte[] bytes, int at);

    private static native int asciiToChars(byte[] bytes, int from, int count, char[] chars, int at);

    private static native int charsToUtf8(char[] chars, int from, int count, byte[] bytes, int at);

    private static native int utf8ToChars(byte[] bytes, int from, int count, char[] chars, int at);

    private static native int bytesToBase64(byte[] bytes, int from, int count, byte[] text, int at);

    private static native int bytesToUrlBase64(byte[] bytes, int from, int count, byte[] text, int at);

    private static native int base64ToBytes(byte[] text, int from, int count, byte[] bytes, int at);

    private static native int urlBase64ToBytes(byte[] text, int from, int count, byte[] bytes, int at);
}
