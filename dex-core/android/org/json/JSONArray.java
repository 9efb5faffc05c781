package org.json;

import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** A JSON array, as Android's library has it. It may have holes, which are written as null. */
public class JSONArray {
    final List<Object> items;

    public JSONArray() {
        items = new ArrayList<>();
    }

    public JSONArray(Collection<?> source) {
        this();
        if (source != null) {
            for (Object item : source) {
                items.add(JSONObject.wrap(item));
            }
        }
    }

    public JSONArray(JSONTokener source) throws JSONException {
        Object value = source.nextValue();
        if (!(value instanceof JSONArray parsed)) {
            throw Coercion.mismatch(value, "", "JSONArray");
        }
        items = parsed.items;
    }

    public JSONArray(String json) throws JSONException {
        this(new JSONTokener(json));
    }

    /** The elements of a Java array of any type. */
    public JSONArray(Object array) throws JSONException {
        this();
        if (!array.getClass().isArray()) {
            throw new JSONException("Not a primitive array: " + array.getClass());
        }
        for (int i = 0; i < Array.getLength(array); i++) {
            items.add(JSONObject.wrap(Array.get(array, i)));
        }
    }

    public int length() {
        return items.size();
    }

    public JSONArray put(Object value) {
        items.add(value);
        return this;
    }

    public JSONArray put(boolean value) {
        return put((Object) value);
    }

    public JSONArray put(double value) throws JSONException {
        return put(Coercion.<Object>finite(value));
    }

    public JSONArray put(int value) {
        return put((Object) value);
    }

    public JSONArray put(long value) {
        return put((Object) value);
    }

    /** Grows the array as far as the index, if need be. */
    public JSONArray put(int index, Object value) throws JSONException {
        Coercion.finite(value);
        while (length() <= index) {
            items.add(null);
        }
        items.set(index, value);
        return this;
    }

    public JSONArray put(int index, boolean value) throws JSONException {
        return put(index, (Object) value);
    }

    public JSONArray put(int index, double value) throws JSONException {
        return put(index, (Object) value);
    }

    public JSONArray put(int index, int value) throws JSONException {
        return put(index, (Object) value);
    }

    public JSONArray put(int index, long value) throws JSONException {
        return put(index, (Object) value);
    }

    private boolean has(int index) {
        return index >= 0 && index < length();
    }

    public Object remove(int index) {
        return has(index) ? items.remove(index) : null;
    }

    public boolean isNull(int index) {
        return JSONObject.NULL.equals(opt(index));
    }

    /** An object of these names and the values at the same places; null if either is empty. */
    public JSONObject toJSONObject(JSONArray names) throws JSONException {
        int count = Math.min(length(), names.length());
        JSONObject object = count == 0 ? null : new JSONObject();
        for (int i = 0; i < count; i++) {
            object.put(names.optString(i, null), opt(i));
        }
        return object;
    }

    /** The values, each as JSON, with the separator between them. */
    public String join(String separator) throws JSONException {
        StringBuilder joined = new StringBuilder();
        for (int i = 0; i < length(); i++) {
            joined.append(i == 0 ? "" : separator).append(new JSONStringer().write(opt(i)));
        }
        return joined.toString();
    }

    public Object get(int index) throws JSONException {
        if (!has(index)) {
            throw new JSONException("Index " + index + " out of range [0.." + length() + ")");
        } else if (opt(index) == null) {
            throw new JSONException("Value at " + index + " is null.");
        }
        return opt(index);
    }

    public Object opt(int index) {
        return has(index) ? items.get(index) : null;
    }

    public boolean getBoolean(int index) throws JSONException {
        Object value = get(index);
        return Coercion.required(Coercion.asBoolean(value), value, index, "boolean");
    }

    public boolean optBoolean(int index) {
        return optBoolean(index, false);
    }

    public boolean optBoolean(int index, boolean fallback) {
        Boolean value = Coercion.asBoolean(opt(index));
        return value == null ? fallback : value;
    }

    public double getDouble(int index) throws JSONException {
        Object value = get(index);
        return Coercion.required(Coercion.asNumber(value), value, index, "double").doubleValue();
    }

    public double optDouble(int index) {
        return optDouble(index, Double.NaN);
    }

    public double optDouble(int index, double fallback) {
        Number value = Coercion.asNumber(opt(index));
        return value == null ? fallback : value.doubleValue();
    }

    public int getInt(int index) throws JSONException {
        Object value = get(index);
        return Coercion.required(Coercion.asNumber(value), value, index, "int").intValue();
    }

    public int optInt(int index) {
        return optInt(index, 0);
    }

    public int optInt(int index, int fallback) {
        Number value = Coercion.asNumber(opt(index));
        return value == null ? fallback : value.intValue();
    }

    public long getLong(int index) throws JSONException {
        Object value = get(index);
        return Coercion.required(Coercion.asNumber(value), value, index, "long").longValue();
    }

    public long optLong(int index) {
        return optLong(index, 0L);
    }

    public long optLong(int index, long fallback) {
        Number value = Coercion.asNumber(opt(index));
        return value == null ? fallback : value.longValue();
    }

    public String getString(int index) throws JSONException {
        return get(index).toString();
    }

    public String optString(int index) {
        return optString(index, "");
    }

    public String optString(int index, String fallback) {
        Object value = opt(index);
        return value == null ? fallback : value.toString();
    }

    public JSONArray getJSONArray(int index) throws JSONException {
        return Coercion.required(optJSONArray(index), get(index), index, "JSONArray");
    }

    public JSONArray optJSONArray(int index) {
        return opt(index) instanceof JSONArray value ? value : null;
    }

    public JSONObject getJSONObject(int index) throws JSONException {
        return Coercion.required(optJSONObject(index), get(index), index, "JSONObject");
    }

    public JSONObject optJSONObject(int index) {
        return opt(index) instanceof JSONObject value ? value : null;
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

    @Override
    public boolean equals(Object other) {
        return other instanceof JSONArray array && items.equals(array.items);
    }

    @Override
    public int hashCode() {
        return items.hashCode();
    }
}
