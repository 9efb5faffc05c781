package java.lang;

import jdk.internal.vm.Bulk;

/** Searching, comparing and copying in arrays of characters, for strings and builders. Callers check the bounds. */
final class Chars {
    private Chars() {}

    static char[] copy(char[] source, int from, int count) {
        char[] copy = new char[count];
        System.arraycopy(source, from, copy, 0, count);
        return copy;
    }

    static int compare(char[] left, int leftLength, char[] right, int rightLength) {
        int count = Math.min(leftLength, rightLength);
        // Most strings that are sorted differ at once.
        if (count > 0 && left[0] != right[0]) {
            return left[0] - right[0];
        }
        int same = Bulk.commonPrefix(left, 0, right, 0, count);
        return same < count ? left[same] - right[same] : leftLength - rightLength;
    }

    /** The last index of {@code part} that is at most {@code from}, or -1. */
    static int lastIndexOf(char[] text, int length, char[] part, int from) {
        int at = Math.min(from, length - part.length);
        if (at < 0 || part.length == 0) {
            return Math.max(at, -1);
        }
        at = Bulk.lastIndexOf(text, at + 1, part[0]);
        while (at >= 0 && Bulk.commonPrefix(text, at, part, 0, part.length) < part.length) {
            at = Bulk.lastIndexOf(text, at, part[0]);
        }
        return at;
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
}
