package java.lang;

import java.util.stream.IntStream;

/** Readable text, indexed by UTF-16 unit. */
public interface CharSequence {
    int length();

    char charAt(int index);

    CharSequence subSequence(int start, int end);

    @Override
    String toString();

    default boolean isEmpty() {
        return length() == 0;
    }

    default void getChars(int from, int to, char[] target, int at) {
        toString().getChars(from, to, target, at);
    }

    default IntStream chars() {
        return TextStreams.chars(this);
    }

    default IntStream codePoints() {
        return TextStreams.codePoints(this);
    }

    static int compare(CharSequence left, CharSequence right) {
        int common = Math.min(left.length(), right.length());
        for (int i = 0; i < common; i++) {
            int difference = left.charAt(i) - right.charAt(i);
            if (difference != 0) {
                return difference;
            }
        }
        return left.length() - right.length();
    }
}
