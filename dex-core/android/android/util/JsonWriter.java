package android.util;

import java.io.Closeable;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Objects;

/** Writes JSON a token at a time. */
public final class JsonWriter implements Closeable {
    private final Writer out;
    private final ArrayDeque<JsonScope> scopes = new ArrayDeque<>(List.of(JsonScope.EMPTY_DOCUMENT));
    private String indent = "";
    private boolean isLenient;

    public JsonWriter(Writer out) {
        this.out = Objects.requireNonNull(out, "out == null");
    }

    public void setIndent(String indent) {
        this.indent = indent;
    }

    public void setLenient(boolean isLenient) {
        this.isLenient = isLenient;
    }

    public boolean isLenient() {
        return isLenient;
    }

    public JsonWriter beginArray() throws IOException {
        return begin(JsonScope.EMPTY_ARRAY, '[');
    }

    public JsonWriter endArray() throws IOException {
        return end(JsonScope.EMPTY_ARRAY, JsonScope.ARRAY, ']');
    }

    public JsonWriter beginObject() throws IOException {
        return begin(JsonScope.EMPTY_OBJECT, '{');
    }

    public JsonWriter endObject() throws IOException {
        return end(JsonScope.EMPTY_OBJECT, JsonScope.OBJECT, '}');
    }

    private JsonWriter begin(JsonScope scope, char bracket) throws IOException {
        beforeValue(true);
        scopes.push(scope);
        out.write(bracket);
        return this;
    }

    private JsonWriter end(JsonScope empty, JsonScope filled, char bracket) throws IOException {
        requireScope(empty, filled);
        if (scopes.pop() == filled) {
            newLine();
        }
        out.write(bracket);
        return this;
    }

    private void requireScope(JsonScope empty, JsonScope filled) {
        if (scopes.peek() != empty && scopes.peek() != filled) {
            throw new IllegalStateException("Nesting problem: " + scopes);
        }
    }

    public JsonWriter name(String name) throws IOException {
        Objects.requireNonNull(name, "name == null");
        requireScope(JsonScope.EMPTY_OBJECT, JsonScope.OBJECT);
        beforeItem(JsonScope.OBJECT, JsonScope.AFTER_NAME);
        out.write(quoted(name));
        return this;
    }

    public JsonWriter nullValue() throws IOException {
        return literal("null");
    }

    public JsonWriter value(String value) throws IOException {
        return value == null ? nullValue() : literal(quoted(value));
    }

    public JsonWriter value(boolean value) throws IOException {
        return literal(Boolean.toString(value));
    }

    public JsonWriter value(long value) throws IOException {
        return literal(Long.toString(value));
    }

    public JsonWriter value(double value) throws IOException {
        return value(Double.valueOf(value));
    }

    public JsonWriter value(Number value) throws IOException {
        String text = String.valueOf(value);
        if (!isLenient && (text.equals("NaN") || text.endsWith("Infinity"))) {
            throw new IllegalArgumentException("Numeric values must be finite, but was " + value);
        }
        return literal(text);
    }

    private JsonWriter literal(String text) throws IOException {
        beforeValue(false);
        out.write(text);
        return this;
    }

    private void beforeValue(boolean isCompound) throws IOException {
        switch (scopes.peek()) {
            case EMPTY_DOCUMENT -> {
                if (!isLenient && !isCompound) {
                    throw new IllegalStateException("JSON must start with an array or an object.");
                }
                become(JsonScope.DOCUMENT);
            }
            case EMPTY_ARRAY, ARRAY -> beforeItem(JsonScope.ARRAY, JsonScope.ARRAY);
            case AFTER_NAME -> {
                out.write(indent.isEmpty() ? ":" : ": ");
                become(JsonScope.OBJECT);
            }
            case DOCUMENT -> throw new IllegalStateException("JSON must have only one top-level value.");
            default -> throw new IllegalStateException("Nesting problem: " + scopes);
        }
    }

    private void beforeItem(JsonScope filled, JsonScope next) throws IOException {
        if (scopes.peek() == filled) {
            out.write(',');
        }
        become(next);
        newLine();
    }

    private void become(JsonScope scope) {
        scopes.pop();
        scopes.push(scope);
    }

    private void newLine() throws IOException {
        if (!indent.isEmpty()) {
            out.write('\n' + indent.repeat(scopes.size() - 1));
        }
    }

    private static String quoted(String text) {
        StringBuilder quoted = new StringBuilder("\"");
        for (char c : text.toCharArray()) {
            int known = "\"\\\t\b\n\r\f".indexOf(c);
            if (known >= 0) {
                quoted.append('\\').append("\"\\tbnrf".charAt(known));
            } else if (c < ' ' || c == 0x2028 || c == 0x2029) {
                quoted.append(String.format("\\u%04x", (int) c));
            } else {
                quoted.append(c);
            }
        }
        return quoted.append('"').toString();
    }

    public void flush() throws IOException {
        out.flush();
    }

    @Override
    public void close() throws IOException {
        out.close();
        if (scopes.peek() != JsonScope.DOCUMENT) {
            throw new IOException("Incomplete document");
        }
    }
}
