package android.util;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;

/** Reads JSON a token at a time. A lenient reader also takes comments, bare words and other separators. */
public final class JsonReader implements Closeable {
    private static final String ENDS_WORD = "{}[]:, \t\f\r\n/\\;#=";
    private static final Pattern NUMBER = Pattern.compile("-?(0|[1-9][0-9]*)(\\.[0-9]*)?([eE][-+]?[0-9]+)?");

    private final Reader in;
    private final ArrayDeque<JsonScope> scopes = new ArrayDeque<>(List.of(JsonScope.EMPTY_DOCUMENT));
    private final char[] buffer = new char[1024];
    private int position;
    private int limit;
    private int line = 1;
    private int column = 1;
    private boolean isLenient;
    /** The token that has been peeked at, if any, and its text. */
    private JsonToken token;
    private String text;

    public JsonReader(Reader in) {
        this.in = Objects.requireNonNull(in, "in == null");
    }

    public void setLenient(boolean isLenient) {
        this.isLenient = isLenient;
    }

    public boolean isLenient() {
        return isLenient;
    }

    public void beginArray() throws IOException {
        take(JsonToken.BEGIN_ARRAY);
    }

    public void endArray() throws IOException {
        take(JsonToken.END_ARRAY);
    }

    public void beginObject() throws IOException {
        take(JsonToken.BEGIN_OBJECT);
    }

    public void endObject() throws IOException {
        take(JsonToken.END_OBJECT);
    }

    public boolean hasNext() throws IOException {
        return peek() != JsonToken.END_ARRAY && token != JsonToken.END_OBJECT;
    }

    private String take(JsonToken wanted) throws IOException {
        return take(peek() == wanted, wanted.name());
    }

    private String take(boolean isWanted, String description) {
        if (!isWanted) {
            throw new IllegalStateException("Expected " + description + " but was " + token);
        }
        token = null;
        return text;
    }

    private boolean isAtText() throws IOException {
        return peek() == JsonToken.STRING || token == JsonToken.NUMBER;
    }

    public String nextName() throws IOException {
        return take(peek() == JsonToken.NAME, "a name");
    }

    public String nextString() throws IOException {
        return take(isAtText(), "a string");
    }

    public boolean nextBoolean() throws IOException {
        return take(peek() == JsonToken.BOOLEAN, "a boolean").equalsIgnoreCase("true");
    }

    public void nextNull() throws IOException {
        take(peek() == JsonToken.NULL, "null");
    }

    // A number that does not fit is left to be read in another way.

    public double nextDouble() throws IOException {
        double value = isAtText() ? Double.parseDouble(text) : 0;
        take(isAtText(), "a double");
        return value;
    }

    public long nextLong() throws IOException {
        long value = isAtText() ? wholeNumber() : 0;
        take(isAtText(), "a long");
        return value;
    }

    public int nextInt() throws IOException {
        long value = isAtText() ? wholeNumber() : 0;
        if (value != (int) value) {
            throw new NumberFormatException(text);
        }
        take(isAtText(), "an int");
        return (int) value;
    }

    private long wholeNumber() {
        try {
            return Long.parseLong(text);
        } catch (NumberFormatException notPlain) {
            double value = Double.parseDouble(text);
            if (value != (long) value) {
                throw new NumberFormatException(text);
            }
            return (long) value;
        }
    }

    public void skipValue() throws IOException {
        if (!hasNext() || token == JsonToken.END_DOCUMENT) {
            throw new IllegalStateException("No element left to skip");
        }
        int depth = 0;
        do {
            switch (peek()) {
                case BEGIN_ARRAY, BEGIN_OBJECT -> depth++;
                case END_ARRAY, END_OBJECT -> depth--;
                default -> { }
            }
            token = null;
        } while (depth > 0);
    }

    @Override
    public void close() throws IOException {
        token = null;
        scopes.clear();
        in.close();
    }

    public JsonToken peek() throws IOException {
        if (token == null) {
            if (scopes.isEmpty()) {
                throw new IllegalStateException("JsonReader is closed");
            }
            token = switch (scopes.peek()) {
                case EMPTY_DOCUMENT -> firstValue();
                case DOCUMENT -> furtherValue();
                case EMPTY_ARRAY, ARRAY -> inArray();
                case EMPTY_OBJECT, OBJECT -> inObject();
                case AFTER_NAME -> afterName();
            };
        }
        return token;
    }

    /** Returns whether the scope was another before. */
    private boolean become(JsonScope scope) {
        JsonScope before = scopes.pop();
        scopes.push(scope);
        return before != scope;
    }

    private JsonToken firstValue() throws IOException {
        become(JsonScope.DOCUMENT);
        JsonToken first = value();
        if (!isLenient && first != JsonToken.BEGIN_ARRAY && first != JsonToken.BEGIN_OBJECT) {
            throw new IOException("Expected JSON document to start with '[' or '{' but was " + first);
        }
        return first;
    }

    private JsonToken furtherValue() throws IOException {
        if (skipSpace() < 0) {
            return JsonToken.END_DOCUMENT;
        }
        if (!isLenient) {
            throw malformed("Expected EOF");
        }
        return value();
    }

    private JsonToken inArray() throws IOException {
        boolean isFirst = become(JsonScope.ARRAY);
        if (skip(']')) {
            scopes.pop();
            return JsonToken.END_ARRAY;
        }
        if (!isFirst) {
            separator("Unterminated array");
        }
        if (",;]".indexOf(significant()) < 0) {
            return value();
        }
        requireLenient();
        return JsonToken.NULL;
    }

    private JsonToken inObject() throws IOException {
        boolean isFirst = become(JsonScope.OBJECT);
        if (skip('}')) {
            scopes.pop();
            return JsonToken.END_OBJECT;
        }
        if (!isFirst) {
            separator("Unterminated object");
        }
        if (significant() != '"') {
            requireLenient();
        }
        text = significant() == '"' || significant() == '\'' ? quoted() : word("Expected name");
        become(JsonScope.AFTER_NAME);
        return JsonToken.NAME;
    }

    private void separator(String complaint) throws IOException {
        if (skip(';')) {
            requireLenient();
        } else if (!skip(',')) {
            throw malformed(complaint);
        }
    }

    private JsonToken afterName() throws IOException {
        if (skip('=')) {
            requireLenient();
            skip('>');
        } else if (!skip(':')) {
            throw malformed("Expected ':'");
        }
        become(JsonScope.OBJECT);
        return value();
    }

    private JsonToken value() throws IOException {
        if (skip('{')) {
            scopes.push(JsonScope.EMPTY_OBJECT);
            return JsonToken.BEGIN_OBJECT;
        }
        if (skip('[')) {
            scopes.push(JsonScope.EMPTY_ARRAY);
            return JsonToken.BEGIN_ARRAY;
        }
        if (significant() == '\'') {
            requireLenient();
        }
        if (significant() == '"' || significant() == '\'') {
            text = quoted();
            return JsonToken.STRING;
        }
        text = word("Expected literal value");
        if (text.equalsIgnoreCase("null")) {
            return JsonToken.NULL;
        }
        if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")) {
            return JsonToken.BOOLEAN;
        }
        if (NUMBER.matcher(text).matches()) {
            return JsonToken.NUMBER;
        }
        requireLenient();
        return JsonToken.STRING;
    }

    private String word(String complaint) throws IOException {
        StringBuilder word = new StringBuilder();
        while (look() >= 0 && ENDS_WORD.indexOf(look()) < 0) {
            word.append((char) read());
        }
        if (word.length() == 0) {
            throw malformed(complaint);
        }
        return word.toString();
    }

    private String quoted() throws IOException {
        int quote = read();
        StringBuilder string = new StringBuilder();
        for (int c = read(); c != quote; c = read()) {
            if (c < 0) {
                throw malformed("Unterminated string");
            }
            string.append(c == '\\' ? escape() : (char) c);
        }
        return string.toString();
    }

    private char escape() throws IOException {
        int c = read();
        if (c != 'u') {
            int known = "tbnrf".indexOf(c);
            return known < 0 ? (char) c : "\t\b\n\r\f".charAt(known);
        }
        char[] digits = {(char) read(), (char) read(), (char) read(), (char) read()};
        if (look() < 0) {
            throw malformed("Unterminated escape sequence");
        }
        return (char) Integer.parseInt(new String(digits), 16);
    }

    private boolean skip(char wanted) throws IOException {
        boolean isNext = significant() == wanted;
        if (isNext) {
            read();
        }
        return isNext;
    }

    /** The next character that is no space or comment, which must be there. */
    private int significant() throws IOException {
        int c = skipSpace();
        if (c < 0) {
            throw new EOFException("End of input");
        }
        return c;
    }

    private int skipSpace() throws IOException {
        while (" \t\r\n#/".indexOf(look()) >= 0) {
            int c = read();
            if (c == '#' || c == '/') {
                requireLenient();
                skipComment(c == '/' && read() == '*');
            }
        }
        return look();
    }

    private void skipComment(boolean isBlock) throws IOException {
        int previous = 0;
        for (int c = read(); c >= 0; c = read()) {
            if (isBlock ? previous == '*' && c == '/' : c == '\n' || c == '\r') {
                return;
            }
            previous = c;
        }
        if (isBlock) {
            throw malformed("Unterminated comment");
        }
    }

    private int look() throws IOException {
        while (position == limit) {
            int count = in.read(buffer);
            if (count < 0) {
                return -1;
            }
            boolean startsWithMark = line == 1 && column == 1 && count > 0 && buffer[0] == '\ufeff';
            position = startsWithMark ? 1 : 0;
            limit = count;
        }
        return buffer[position];
    }

    private int read() throws IOException {
        int c = look();
        if (c >= 0) {
            position++;
            line += c == '\n' ? 1 : 0;
            column = c == '\n' ? 1 : column + 1;
        }
        return c;
    }

    private void requireLenient() throws IOException {
        if (!isLenient) {
            throw malformed("Use JsonReader.setLenient(true) to accept malformed JSON");
        }
    }

    private IOException malformed(String message) {
        return new MalformedJsonException(message + " at line " + line + " column " + column);
    }
}
