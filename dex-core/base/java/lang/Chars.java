package java.lang;

/** Searching, comparing and copying in arrays of characters, for strings and builders. Callers check the bounds. */
final class Chars {
    /** From this many characters on, a vectorised native repays the cost of calling it. */
    private static final int BULK = 48;

    private Chars() {}

    static char[] copy(char[] source, int from, int count) {
        char[] copy = new char[count];
        System.arraycopy(source, from, copy, 0, count);
        return copy;
    }

    /** How many of the first {@code count} characters agree before the first difference. */
    static int commonPrefix(char[] left, int leftFrom, char[] right, int rightFrom, int count) {
        if (count >= BULK && left[leftFrom] == right[rightFrom]) {
            return bulkCommonPrefix(left, leftFrom, right, rightFrom, count);
        }
        for (int i = 0; i < count; i++) {
            if (left[leftFrom + i] != right[rightFrom + i]) {
                return i;
            }
        }
        return count;
    }

    static int compare(char[] left, int leftLength, char[] right, int rightLength) {
        int count = Math.min(leftLength, rightLength);
        int same = commonPrefix(left, 0, right, 0, count);
        return same < count ? left[same] - right[same] : leftLength - rightLength;
    }

    /** The first index of {@code c} in {@code from..to}, or -1. */
    static int indexOf(char[] text, int from, int to, char c) {
        // Most searches end early, so even a long one starts here.
        int near = to - from >= BULK ? from + BULK / 3 : to;
        for (int i = from; i < near; i++) {
            if (text[i] == c) {
                return i;
            }
        }
        return near < to ? bulkIndexOf(text, near, to, c) : -1;
    }

    /** The first index of {@code part} wholly within {@code from..to}, or -1. */
    static int indexOf(char[] text, int from, int to, char[] part) {
        int length = part.length;
        if (length == 0) {
            return from;
        }
        if (to - from >= BULK) {
            return bulkSearch(text, from, to, part);
        }
        char first = part[0];
        for (int i = from; i <= to - length; i++) {
            if (text[i] == first && commonPrefix(text, i, part, 0, length) == length) {
                return i;
            }
        }
        return -1;
    }

    /** The last index of {@code part} that is at most {@code from}, or -1. */
    static int lastIndexOf(char[] text, int length, char[] part, int from) {
        for (int i = Math.min(from, length - part.length); i >= 0; i--) {
            if (commonPrefix(text, i, part, 0, part.length) == part.length) {
                return i;
            }
        }
        return -1;
    }

    /** Writes a valid code point, and returns the index after it. */
    static int put(char[] text, int at, int codePoint) {
        if (codePoint < Character.MIN_SUPPLEMENTARY_CODE_POINT) {
            text[at] = (char) codePoint;
            return at + 1;
        }
        text[at + 1] = Character.lowSurrogate(codePoint);
        text[at] = Character.highSurrogate(codePoint);
        return at + 2;
    }

    /** Fills {@code from..to} by repeating the {@code period} characters already at {@code from}. */
    static void repeat(char[] text, int from, int period, int to) {
        for (int done = period; done < to - from; ) {
            int step = Math.min(done, to - from - done);
            System.arraycopy(text, from, text, from + done, step);
            done += step;
        }
    }

    private static native int bulkCommonPrefix(char[] left, int leftFrom, char[] right, int rightFrom, int count);

    private static native int bulkIndexOf(char[] text, int from, int to, char c);

    private static native int bulkSearch(char[] text, int from, int to, char[] part);
}
