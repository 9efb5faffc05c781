package org.json;

import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/** A JSON object, as Android's library has it: names keep their order, and getters convert between types. */
public class JSONObject {
    /** JSON's null, as opposed to an absent value. */
    public static final Object NULL = new Null();

    final Map<String, Object> members;

    public JSONObject() {
        members = new LinkedHashMap<>();
    }

    public JSONObject(Map<?, ?> source) {
        this();
        for (Map.Entry<?, ?> entry : source.entrySet()) {
            if (entry.getKey() == null) {
                throw new NullPointerException("key == null");
            }
            members.put((String) entry.getKey(), wrap(entry.getValue()));
        }
    }

    public JSONObject(JSONTokener source) throws JSONException {
        Object value = source.nextValue();
        if (!(value instanceof JSONObject parsed)) {
            throw Coercion.mismatch(value, "", "JSONObject");
        }
        members = parsed.members;
    }

    public JSONObject(String json) throws JSONException {
        this(new JSONTokener(json));
    }

    public JSONObject(JSONObject source, String[] names) throws JSONException {
        this();
        for (String name : names) {
            if (source.opt(name) != null) {
                members.put(name, source.opt(name));
            }
        }
    }

    public int length() {
        return members.size();
    }

    /** A null value removes the name. */
    public JSONObject put(String name, Object value) throws JSONException {
        if (value == null) {
            members.remove(name);
        } else {
            members.put(named(name), Coercion.finite(value));
        }
        return this;
    }

    public JSONObject put(String name, boolean value) throws JSONException {
        return put(name, (Object) value);
    }

    public JSONObject put(String name, double value) throws JSONException {
        return put(name, (Object) value);
    }

    public JSONObject put(String name, int value) throws JSONException {
        return put(name, (Object) value);
    }

    public JSONObject put(String name, long value) throws JSONException {
        return put(name, (Object) value);
    }

    public JSONObject putOpt(String name, Object value) throws JSONException {
        return name == null || value == null ? this : put(name, value);
    }

    /** Puts a first value; with a second, the name comes to hold an array of them. */
    public JSONObject accumulate(String name, Object value) throws JSONException {
        Object present = opt(named(name));
        if (present == null) {
            return put(name, value);
        }
        JSONArray all = present instanceof JSONArray array ? array : new JSONArray().put(present);
        return put(name, all.put(Coercion.finite(value)));
    }

    public JSONObject append(String name, Object value) throws JSONException {
        JSONArray all = has(named(name)) ? optJSONArray(name) : new JSONArray();
        if (all == null) {
            throw new JSONException("Key " + name + " is not a JSONArray");
        }
        return put(name, all.put(Coercion.finite(value)));
    }

    static String named(String name) throws JSONException {
        if (name == null) {
            throw new JSONException("Names must be non-null");
        }
        return name;
    }

    public Object remove(String name) {
        return members.remove(name);
    }

    public boolean has(String name) {
        return members.containsKey(name);
    }

    public boolean isNull(String name) {
        return NULL.equals(opt(name));
    }

    public Iterator<String> keys() {
        return keySet().iterator();
    }

    public Set<String> keySet() {
        return members.keySet();
    }

    /** Null if there are none. */
    public JSONArray names() {
        return length() == 0 ? null : new JSONArray(keySet());
    }

    /** The values of these names; null if there are no names. */
    public JSONArray toJSONArray(JSONArray names) throws JSONException {
        if (names == null || names.length() == 0) {
            return null;
        }
        JSONArray values = new JSONArray();
        for (int i = 0; i < names.length(); i++) {
            values.put(opt(names.optString(i, null)));
        }
        return values;
    }

    public Object get(String name) throws JSONException {
        Object value = opt(name);
        if (value == null) {
            throw new JSONException("No value for " + name);
        }
        return value;
    }

    public Object opt(String name) {
        return members.get(name);
    }

    public boolean getBoolean(String name) throws JSONException {
        Object value = get(name);
        return Coercion.required(Coercion.asBoolean(value), value, name, "boolean");
    }

    public boolean optBoolean(String name) {
        return optBoolean(name, false);
    }

    public boolean optBoolean(String name, boolean fallback) {
        Boolean value = Coercion.asBoolean(opt(name));
        return value == null ? fallback : value;
    }

    public double getDouble(String name) throws JSONException {
        Object value = get(name);
        return Coercion.required(Coercion.asNumber(value), value, name, "double").doubleValue();
    }

    public double optDouble(String name) {
        return optDouble(name, Double.NaN);
    }

    public double optDouble(String name, double fallback) {
        Number value = Coercion.asNumber(opt(name));
        return value == null ? fallback : value.doubleValue();
    }

    public int getInt(String name) throws JSONException {
        Object value = get(name);
        return Coercion.required(Coercion.asNumber(value), value, name, "int").intValue();
    }

    public int optInt(String name) {
        return optInt(name, 0);
    }

    public int optInt(String name, int fallback) {
        Number value = Coercion.asNumber(opt(name));
        return value == null ? fallback : value.intValue();
    }

    public long getLong(String name) throws JSONException {
        Object value = get(name);
        return Coercion.required(Coercion.asNumber(value), value, name, "long").longValue();
    }

    public long optLong(String name) {
        return optLong(name, 0L);
    }

    public long optLong(String name, long fallback) {
        Number value = Coercion.asNumber(opt(name));
        return value == null ? fallback : value.longValue();
    }

    public String getString(String name) throws JSONException {
        return get(name).toString();
    }

    public String optString(String name) {
        return optString(name, "");
    }

    public String optString(String name, String fallback) {
        Object value = opt(name);
        return value == null ? fallback : value.toString();
    }

    public JSONArray getJSONArray(String name) throws JSONException {
        return Coercion.required(optJSONArray(name), get(name), name, "JSONArray");
    }

    public JSONArray optJSONArray(String name) {
        return opt(name) instanceof JSONArray value ? value : null;
    }

    public JSONObject getJSONObject(String name) throws JSONException {
        return Coercion.required(optJSONObject(name), get(name), name, "JSONObject");
    }

    public JSONObject optJSONObject(String name) {
        return opt(name) instanceof JSONObject value ? value : null;
    }

    /** Compact text, or null if a number in it cannot be written. */
    @Override
    public String toString() {
        try {
            return new JSONStringer().write(this).toString();
        } catch (JSONException unwritable) {
            return null;
        }
    }

    public String toString(int indent) throws JSONException {
        return new JSONStringer(indent).write(this).toString();
    }

    /** A whole number is written without a fraction, whatever its type. */
    public static String numberToString(Number number) throws JSONException {
        if (number == null) {
            throw new JSONException("Number must be non-null");
        }
        if (Coercion.finite(number).equals(-0.0)) {
            return "-0";
        }
        return number.doubleValue() == (double) number.longValue() ? Long.toString(number.longValue()) : number.toString();
    }

    public static String quote(String text) {
        return JSONStringer.quote(text == null ? "" : text, new StringBuilder()).toString();
    }

    /** The JSON form of a Java value; null if it has none. */
    public static Object wrap(Object value) {
        if (value == null || value.equals(NULL)) {
            return NULL;
        }
        boolean isBox = value instanceof Boolean || value instanceof Character || value instanceof Number;
        if (value instanceof JSONObject || value instanceof JSONArray || (isBox && isIn(value, "java.lang."))) {
            return value;
        }
        try {
            if (value instanceof Collection<?> items) {
                return new JSONArray(items);
            } else if (value instanceof Map<?, ?> map) {
                return new JSONObject(map);
            } else if (value.getClass().isArray()) {
                return new JSONArray(value);
            }
            return isIn(value, "java.") ? value.toString() : null;
        } catch (JSONException | RuntimeException unfit) {
            return null;
        }
    }

    private static boolean isIn(Object value, String prefix) {
        return value.getClass().getName().startsWith(prefix);
    }

    private static final class Null {
        @Override
        public boolean equals(Object other) {
            return other == null || other == this;
        }

        @Override
        public int hashCode() {
            return 0;
        }

        @Override
        public String toString() {
            return "null";
        }
    }
}
