package org.json;

/**
 * Parses JSON as leniently as Android does: comments, single or no quotes, hexadecimal and octal integers, omitted array
 * elements, {@code ;} for a comma, and {@code =} or {@code =>} for a colon.
 */
public class JSONTokener {
    private static final int END = -1;
    private static final String AFTER_WORD = "{}[]/\\:,=;# \t\f";

    private final String text;
    private int position;

    public JSONTokener(String text) {
        this.text = text != null && text.startsWith("\ufeff") ? text.substring(1) : text;
    }

    public Object nextValue() throws JSONException {
        int c = peek();
        if (c == END) {
            throw syntaxError("End of input");
        } else if (take('{')) {
            return object();
        } else if (take('[')) {
            return array();
        }
        return c == '"' || c == '\'' ? nextString(next()) : word();
    }

    /** Skips blanks and comments, and returns the character that follows without taking it. */
    private int peek() throws JSONException {
        while (more()) {
            char c = text.charAt(position);
            if (c == ' ' || c == '\t' || c == '\n' || c == '\r') {
                position++;
            } else if (c == '#' || text.startsWith("//", position)) {
                upTo("");
            } else if (text.startsWith("/*", position)) {
                position += 2;
                if (text.indexOf("*/", position) < 0) {
                    throw syntaxError("Unterminated comment");
                }
                skipPast("*/");
            } else {
                return c;
            }
        }
        return END;
    }

    private boolean take(char wanted) throws JSONException {
        boolean found = peek() == wanted;
        position += found ? 1 : 0;
        return found;
    }

    private boolean takeComma() throws JSONException {
        return take(',') || take(';');
    }

    /** An error that points just past the character that was not expected. */
    private JSONException unexpected(String message) {
        next();
        return syntaxError(message);
    }

    private JSONObject object() throws JSONException {
        JSONObject object = new JSONObject();
        if (take('}')) {
            return object;
        }
        do {
            Object key = nextValue();
            if (!(key instanceof String name)) {
                throw syntaxError("Names must be strings, but " + key + " is of type " + key.getClass().getName());
            }
            if (!take(':') && !take('=')) {
                throw unexpected("Expected ':' after " + name);
            }
            position += text.startsWith(">", position) ? 1 : 0;
            object.put(name, nextValue());
        } while (takeComma());
        if (!take('}')) {
            throw unexpected("Unterminated object");
        }
        return object;
    }

    private JSONArray array() throws JSONException {
        JSONArray array = new JSONArray();
        if (take(']')) {
            return array;
        }
        do {
            int c = peek();
            array.put(c == ',' || c == ';' || c == ']' || c == END ? null : nextValue());
        } while (takeComma());
        if (!take(']')) {
            throw unexpected("Unterminated array");
        }
        return array;
    }

    /** Something without quotes: a constant, a number, or failing those a string. */
    private Object word() throws JSONException {
        String word = upTo(AFTER_WORD);
        if (word.isEmpty()) {
            throw syntaxError("Expected literal value");
        }
        Object constant = word.equalsIgnoreCase("null") ? JSONObject.NULL : Coercion.asBoolean(word);
        Object number = constant != null ? constant : integer(word);
        number = number != null ? number : Coercion.asNumber(word);
        return number != null ? number : word;
    }

    private static Number integer(String word) {
        int skipped = word.regionMatches(true, 0, "0x", 0, 2) ? 2 : word.length() > 1 && word.charAt(0) == '0' ? 1 : 0;
        try {
            long value = Long.parseLong(word.substring(skipped), skipped == 0 ? 10 : 8 * skipped);
            return value == (int) value ? (Number) (int) value : (Number) value;
        } catch (NumberFormatException notAnInteger) {
            return null;
        }
    }

    /** The rest of a string whose opening quote has been taken. */
    public String nextString(char quote) throws JSONException {
        StringBuilder value = new StringBuilder();
        while (more()) {
            char c = next();
            if (c == quote) {
                return value.toString();
            }
            value.append(c == '\\' ? escaped() : c);
        }
        throw syntaxError("Unterminated string");
    }

    private char escaped() throws JSONException {
        boolean isComplete = more();
        char c = next();
        if (!isComplete || (c == 'u' && text.length() - position < 4)) {
            throw syntaxError("Unterminated escape sequence");
        } else if (c != 'u') {
            int known = "btnfr".indexOf(c);
            return known < 0 ? c : "\b\t\n\f\r".charAt(known);
        }
        String digits = next(4);
        try {
            return (char) Integer.parseInt(digits, 16);
        } catch (NumberFormatException notHexadecimal) {
            throw syntaxError("Invalid escape sequence: " + digits);
        }
    }

    /** Takes all before the next of these characters, or the end of the line. */
    private String upTo(String stops) {
        int start = position;
        for (; more(); position++) {
            char c = text.charAt(position);
            if (c == '\n' || c == '\r' || stops.indexOf(c) >= 0) {
                break;
            }
        }
        return text.substring(start, position);
    }

    public JSONException syntaxError(String message) {
        return new JSONException(message + this);
    }

    public boolean more() {
        return position < text.length();
    }

    /** NUL at the end. */
    public char next() {
        return more() ? text.charAt(position++) : 0;
    }

    public char next(char wanted) throws JSONException {
        char found = next();
        if (found != wanted) {
            throw syntaxError("Expected " + wanted + " but was " + found);
        }
        return found;
    }

    public String next(int length) throws JSONException {
        if (length > text.length() - position) {
            throw syntaxError(length + " is out of bounds");
        }
        return text.substring(position, position += length);
    }

    public char nextClean() throws JSONException {
        peek();
        return next();
    }

    public String nextTo(String stops) {
        if (stops == null) {
            throw new NullPointerException("excluded == null");
        }
        return upTo(stops).trim();
    }

    public String nextTo(char stop) {
        return nextTo(String.valueOf(stop));
    }

    public void skipPast(String wanted) {
        int found = text.indexOf(wanted, position);
        position = found < 0 ? text.length() : found + wanted.length();
    }

    /** Returns the character, or NUL without moving if it does not come. */
    public char skipTo(char wanted) {
        int found = text.indexOf(wanted, position);
        position = Math.max(position, found);
        return found < 0 ? 0 : wanted;
    }

    public void back() {
        position = Math.max(0, position - 1);
    }

    public static int dehexchar(char digit) {
        return digit < 0x80 ? Character.digit(digit, 16) : -1;
    }

    @Override
    public String toString() {
        return " at character " + position + " of " + text;
    }
}
