package java.lang;

/** The operations on strings that text blocks are defined by: lines, indentation and escapes. */
final class StringLines {
    private StringLines() {}

    /** The lines without their terminators. A terminator at the very end starts no further line. */
    static String[] lines(String text) {
        char[] chars = text.value;
        StringParts lines = new StringParts();
        for (int begin = 0; begin < chars.length; ) {
            int end = begin;
            while (end < chars.length && chars[end] != '\n' && chars[end] != '\r') {
                end++;
            }
            lines.add(text.substring(begin, end));
            begin = end + (text.startsWith("\r\n", end) ? 2 : 1);
        }
        return lines.toArray();
    }

    static String indent(String text, int columns) {
        String padding = " ".repeat(Math.max(columns, 0));
        StringBuilder result = new StringBuilder();
        for (String line : lines(text)) {
            int removed = columns < 0 ? (int) Math.min(-(long) columns, line.leadingWhitespace()) : 0;
            result.append(padding).append(line, removed, line.length()).append('\n');
        }
        return result.toString();
    }

    static String stripIndent(String text) {
        // With one more terminator, the last line counts even when it is empty.
        String[] lines = lines(text.concat(text.endsWith("\r") ? "\r" : "\n"));
        int margin = lines[lines.length - 1].leadingWhitespace();
        for (String line : lines) {
            if (!line.isBlank()) {
                margin = Math.min(margin, line.leadingWhitespace());
            }
        }
        for (int i = 0; i < lines.length; i++) {
            lines[i] = lines[i].isBlank() ? "" : lines[i].substring(margin).stripTrailing();
        }
        return String.join("\n", lines);
    }

    static String translateEscapes(String text) {
        char[] chars = text.value;
        StringBuilder result = new StringBuilder(chars.length);
        for (int i = 0; i < chars.length; ) {
            char c = chars[i++];
            if (c != '\\') {
                result.append(c);
                continue;
            }
            c = i < chars.length ? chars[i++] : '\0';
            int named = "bfnrst'\"\\".indexOf(c);
            if (named >= 0) {
                result.append("\b\f\n\r \t'\"\\".charAt(named));
            } else if (c >= '0' && c <= '7') {
                int end = Math.min(chars.length, i + (c <= '3' ? 2 : 1));
                int code = c - '0';
                while (i < end && chars[i] >= '0' && chars[i] <= '7') {
                    code = code * 8 + chars[i++] - '0';
                }
                result.append((char) code);
            } else if (c == '\r' && text.startsWith("\n", i)) {
                i++;
            } else if (c != '\r' && c != '\n') {
                throw new IllegalArgumentException(String.format("Invalid escape sequence: \\%c \\\\u%04X", c, (int) c));
            }
        }
        return result.toString();
    }
}
