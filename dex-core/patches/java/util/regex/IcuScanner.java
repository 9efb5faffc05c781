package java.util.regex;

/** The characters of a pattern, with ICU's quoting, numeric escapes and comments taken out. */
final class IcuScanner implements Cloneable {
    static final int END = -1;
    static final String BAD_SYNTAX = "Syntax error in regexp pattern";
    static final String BAD_ESCAPE = "Unrecognized backslash escape sequence in pattern";
    static final String BAD_PROPERTY = "Incorrect Unicode property";

    /** The flags of {@link Pattern} that are in force. */
    int flags;

    /** The character in hand, or {@link #END}. */
    int current;

    /** Whether it stands for itself, whatever it is. */
    boolean isQuoted;

    private final String text;
    private int position;
    private boolean isInQuotation;

    IcuScanner(String text, int flags) {
        this.text = text;
        this.flags = flags;
        advance();
    }

    boolean has(int flag) {
        return (flags & flag) != 0;
    }

    /** Whether the character in hand is this one, with its special meaning. */
    boolean isAt(int special) {
        return current == special && !isQuoted;
    }

    boolean skip(int special) {
        if (!isAt(special)) {
            return false;
        }
        advance();
        return true;
    }

    /** Returns the character in hand, and moves on. */
    int take() {
        int taken = current;
        advance();
        return taken;
    }

    /** The character after the one in hand, as it is written. */
    int peek() {
        return position < text.length() ? text.codePointAt(position) : END;
    }

    /** Moves to the next character as it is written. */
    void advanceRaw() {
        current = read();
        isQuoted = false;
    }

    void advance() {
        if (isAt('\\')) {
            advanceRaw();
            return;
        }
        while (true) {
            advanceRaw();
            if (isInQuotation && current != END) {
                if (current != '\\' || peek() != 'E') {
                    isQuoted = true;
                    return;
                }
            } else {
                if (has(Pattern.COMMENTS)) {
                    skipSpaceAndComments();
                }
                if (current != '\\' || peek() != 'Q') {
                    break;
                }
            }
            read();
            isInQuotation = !isInQuotation;
        }
        if (current == '\\' && "0acefnrtuUx".indexOf(peek()) >= 0) {
            current = readEscapedCharacter();
            isQuoted = true;
        }
    }

    private int read() {
        int c = peek();
        if (c != END) {
            position += Character.charCount(c);
        }
        return c;
    }

    private void skipSpaceAndComments() {
        while (true) {
            if (current == '#') {
                while (current != END && !endsLine(current)) {
                    current = read();
                }
            }
            boolean isDirectionMark = current == 0x200e || current == 0x200f;
            if (!IcuNodes.isLineBreak(current) && current != ' ' && current != '\t' && !isDirectionMark) {
                return;
            }
            current = read();
        }
    }

    private static boolean endsLine(int c) {
        return c == '\n' || c == '\r' || c == 0x85 || c == 0x2028;
    }

    private int readEscapedCharacter() {
        int c = switch (read()) {
            case '0' -> readOctal();
            case 'a' -> 7;
            case 'c' -> peek() == END ? 'c' : read() & 0x1f;
            case 'e' -> 0x1b;
            case 'f' -> '\f';
            case 'n' -> '\n';
            case 'r' -> '\r';
            case 't' -> '\t';
            case 'u' -> readHexadecimal(4, 4);
            case 'U' -> readHexadecimal(8, 8);
            default -> peek() == '{' ? readBracedHexadecimal() : readHexadecimal(1, 2);
        };
        return c >= Character.MIN_HIGH_SURROGATE && c <= Character.MAX_HIGH_SURROGATE ? withLowSurrogate((char) c) : c;
    }

    private int withLowSurrogate(char high) {
        int start = position;
        int next = read();
        if (next == '\\' && "uUx".indexOf(peek()) >= 0) {
            next = readEscapedCharacter();
        }
        if (next >= Character.MIN_LOW_SURROGATE && next <= Character.MAX_LOW_SURROGATE) {
            return Character.toCodePoint(high, (char) next);
        }
        position = start;
        return high;
    }

    private int readOctal() {
        int value = 0;
        int count = 0;
        while (count < 3 && peek() >= '0' && peek() <= '7' && value < 32) {
            value = value * 8 + read() - '0';
            count++;
        }
        if (count == 0) {
            throw error(BAD_ESCAPE);
        }
        return value;
    }

    private int readBracedHexadecimal() {
        read();
        int value = readHexadecimal(1, 8);
        if (read() != '}') {
            throw error(BAD_ESCAPE);
        }
        return value;
    }

    private int readHexadecimal(int fewest, int most) {
        long value = 0;
        int count = 0;
        while (count < most && ASCII.isHexDigit(peek())) {
            value = value * 16 + Character.digit(read(), 16);
            count++;
        }
        if (count < fewest || value > Character.MAX_CODE_POINT) {
            throw error(BAD_ESCAPE);
        }
        return (int) value;
    }

    /** With a backslash's letter in hand, reads the name in braces that follows. The closing brace stays in hand. */
    String readBracedName() {
        advance();
        if (current != '{') {
            throw error(BAD_PROPERTY);
        }
        StringBuilder name = new StringBuilder();
        for (advance(); current != '}'; advance()) {
            if (current == END) {
                throw error(BAD_PROPERTY);
            }
            name.appendCodePoint(current);
        }
        return name.toString();
    }

    /** The same, for the name of a character. */
    int readNamedCharacter() {
        String name = readBracedName();
        try {
            return Character.codePointOf(name);
        } catch (IllegalArgumentException unknown) {
            throw error(BAD_PROPERTY);
        }
    }

    /** With the character after a backslash in hand, takes the one character that the escape means. */
    int takeEscapedLiteral() {
        if (current == 'N') {
            current = readNamedCharacter();
        } else if (current == END || ASCII.isAlpha(current)) {
            throw error(BAD_ESCAPE);
        }
        return takeLiterally();
    }

    /** Like {@link #take}, but a backslash in hand escapes nothing. */
    int takeLiterally() {
        isQuoted = true;
        return take();
    }

    /** A scanner that can read ahead without moving this one. */
    IcuScanner fork() {
        try {
            return (IcuScanner) clone();
        } catch (CloneNotSupportedException impossible) {
            throw new AssertionError(impossible);
        }
    }

    /** ICU's index is how many characters of the current line have been read. */
    PatternSyntaxException error(String description) {
        int lineStart = position;
        while (lineStart > 0 && !endsLine(text.charAt(lineStart - 1))) {
            lineStart--;
        }
        return new PatternSyntaxException(description, text, text.codePointCount(lineStart, position));
    }
}
