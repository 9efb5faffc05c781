package java.text;

/** Numbers whose last group of digits has another size than the rest, as the pattern {@code #,##,###} of India says. */
final class TwoGroupSizes {
    private TwoGroupSizes() {}

    /** The size of the group before the last in the positive half of a pattern, or 0 if that is not a size of its own. */
    static int otherSize(String pattern, char separator, char endOfHalf, int lastSize) {
        int last = -1;
        int beforeLast = -1;
        boolean isQuoted = false;
        for (int at = 0; at < pattern.length() && (isQuoted || pattern.charAt(at) != endOfHalf); at++) {
            isQuoted ^= pattern.charAt(at) == '\'';
            if (!isQuoted && pattern.charAt(at) == separator) {
                beforeLast = last;
                last = at;
            }
        }
        int size = beforeLast < 0 ? 0 : last - beforeLast - 1;
        return size == lastSize ? 0 : size;
    }

    /** Groups anew the whole part of a number, which starts the text. */
    static String regroup(String number, char separator, int lastSize, int otherSize) {
        StringBuilder whole = new StringBuilder();
        int end = 0;
        for (; end < number.length(); end++) {
            char c = number.charAt(end);
            if (Character.isDigit(c)) {
                whole.append(c);
            } else if (c != separator) {
                break;
            }
        }
        for (int at = whole.length() - lastSize; at > 0; at -= otherSize) {
            whole.insert(at, separator);
        }
        return whole + number.substring(end);
    }
}
