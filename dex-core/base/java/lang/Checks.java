package java.lang;

/** Argument checks. The tests are small enough to inline; the messages are built out of line. */
final class Checks {
    private Checks() {}

    static <T> T notNull(T value) {
        if (value == null) {
            throw new NullPointerException();
        }
        return value;
    }

    static <T> T notNull(T value, String message) {
        if (value == null) {
            throw new NullPointerException(message);
        }
        return value;
    }

    /** Requires {@code 0 <= begin <= end <= length} of a string. */
    static void range(int begin, int end, int length) {
        if (begin < 0 || begin > end || end > length) {
            throw badRange("begin ", begin, ", end ", end, length);
        }
    }

    /** As {@link #range}, in the words of the builders. */
    static void builderRange(int start, int end, int length) {
        if (start < 0 || start > end || end > length) {
            throw badRange("start ", start, ", end ", end, length);
        }
    }

    /** Requires {@code count} elements from {@code offset} to lie within {@code length}. */
    static void slice(int offset, int count, int length) {
        if (offset < 0 || count < 0 || offset > length - count) {
            throw badRange("offset ", offset, ", count ", count, length);
        }
    }

    /** As {@link #range}, for what is not a string. */
    static void plainRange(int start, int end, int length) {
        if (start < 0 || start > end || end > length) {
            throw new IndexOutOfBoundsException("start " + start + ", end " + end + ", length " + length);
        }
    }

    static String badIndex(int length, int index) {
        return "length=" + length + "; index=" + index;
    }

    private static StringIndexOutOfBoundsException badRange(String first, int a, String second, int b, int length) {
        return new StringIndexOutOfBoundsException(first + a + second + b + ", length " + length);
    }

    /** Narrows the length of a text that is about to be made. */
    static int textLength(long length) {
        if (length > Integer.MAX_VALUE) {
            throw new OutOfMemoryError("Required length exceeds implementation limit");
        }
        return (int) length;
    }
}
