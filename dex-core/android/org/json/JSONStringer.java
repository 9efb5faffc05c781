package org.json;

import java.util.Map;

/** Writes JSON a token at a time, and refuses a token that cannot stand where it comes. */
public class JSONStringer {
    private final StringBuilder text = new StringBuilder();
    /** The closing bracket of each array and object that is open, outermost first. */
    private final StringBuilder open = new StringBuilder();
    /** Spaces for each level, or -1 for compact text. */
    private final int indent;
    /** Whether the innermost array or object has nothing in it yet. */
    private boolean isEmpty;
    private boolean awaitsValue;

    public JSONStringer() {
        this(-1);
    }

    JSONStringer(int indent) {
        this.indent = indent;
    }

    public JSONStringer array() throws JSONException {
        return begin('[', ']');
    }

    public JSONStringer endArray() throws JSONException {
        return end(']');
    }

    public JSONStringer object() throws JSONException {
        return begin('{', '}');
    }

    public JSONStringer endObject() throws JSONException {
        return end('}');
    }

    public JSONStringer key(String name) throws JSONException {
        JSONObject.named(name);
        require(isIn('}') && !awaitsValue);
        separate();
        quote(name, text);
        awaitsValue = true;
        return this;
    }

    public JSONStringer value(Object value) throws JSONException {
        require(open.length() > 0);
        return write(value);
    }

    public JSONStringer value(boolean value) throws JSONException {
        return value((Object) value);
    }

    public JSONStringer value(double value) throws JSONException {
        return value((Object) value);
    }

    public JSONStringer value(long value) throws JSONException {
        return value((Object) value);
    }

    /** Writes any value, even outside an array or an object. */
    JSONStringer write(Object value) throws JSONException {
        if (value instanceof JSONArray array) {
            array();
            for (Object item : array.items) {
                write(item);
            }
            return endArray();
        } else if (value instanceof JSONObject object) {
            object();
            for (Map.Entry<String, Object> member : object.members.entrySet()) {
                key(member.getKey()).write(member.getValue());
            }
            return endObject();
        }
        startValue();
        if (value instanceof Number number) {
            text.append(JSONObject.numberToString(number));
        } else if (value instanceof Boolean || JSONObject.NULL.equals(value)) {
            text.append(value);
        } else {
            quote(value.toString(), text);
        }
        return this;
    }

    private JSONStringer begin(char opening, char closing) throws JSONException {
        if (open.length() == 0 && text.length() > 0) {
            throw new JSONException("Nesting problem: multiple top-level roots");
        }
        startValue();
        text.append(opening);
        open.append(closing);
        isEmpty = true;
        return this;
    }

    private JSONStringer end(char closing) throws JSONException {
        require(isIn(closing) && !awaitsValue);
        open.setLength(open.length() - 1);
        if (!isEmpty) {
            breakLine();
        }
        text.append(closing);
        isEmpty = false;
        return this;
    }

    private void startValue() throws JSONException {
        if (isIn(']')) {
            separate();
        } else if (isIn('}')) {
            require(awaitsValue);
            text.append(indent < 0 ? ":" : ": ");
            awaitsValue = false;
        }
    }

    private void separate() {
        text.append(isEmpty ? "" : ",");
        isEmpty = false;
        breakLine();
    }

    private void breakLine() {
        if (indent >= 0) {
            text.append('\n').append(" ".repeat(indent * open.length()));
        }
    }

    private boolean isIn(char closing) {
        return open.length() > 0 && open.charAt(open.length() - 1) == closing;
    }

    private static void require(boolean isInPlace) throws JSONException {
        if (!isInPlace) {
            throw new JSONException("Nesting problem");
        }
    }

    /** Android escapes the slash too. */
    static StringBuilder quote(String value, StringBuilder out) {
        out.append('"');
        for (int i = 0; i < value.length(); i++) {
            char c = value.charAt(i);
            int known = "\"\\/\b\t\n\f\r".indexOf(c);
            if (known >= 0) {
                out.append('\\').append("\"\\/btnfr".charAt(known));
            } else if (c < ' ') {
                out.append(c < 16 ? "\\u000" : "\\u00").append(Integer.toHexString(c));
            } else {
                out.append(c);
            }
        }
        return out.append('"');
    }

    /** What has been written; null if that is nothing. */
    @Override
    public String toString() {
        return text.length() == 0 ? null : text.toString();
    }
}
