package android.content;

import android.text.TextUtils;
import android.util.ArrayMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;

/** The columns of a row. A getter converts numbers and text, and returns null for what it cannot convert. */
public final class ContentValues {
    private final ArrayMap<String, Object> map = new ArrayMap<>();

    public ContentValues() {}

    public ContentValues(int capacity) {}

    public ContentValues(ContentValues other) {
        putAll(other);
    }

    public void put(String key, String value) {
        map.put(key, value);
    }

    public void put(String key, Byte value) {
        map.put(key, value);
    }

    public void put(String key, Short value) {
        map.put(key, value);
    }

    public void put(String key, Integer value) {
        map.put(key, value);
    }

    public void put(String key, Long value) {
        map.put(key, value);
    }

    public void put(String key, Float value) {
        map.put(key, value);
    }

    public void put(String key, Double value) {
        map.put(key, value);
    }

    public void put(String key, Boolean value) {
        map.put(key, value);
    }

    public void put(String key, byte[] value) {
        map.put(key, value);
    }

    public void putNull(String key) {
        map.put(key, null);
    }

    public void putAll(ContentValues other) {
        map.putAll(other.map);
    }

    public int size() {
        return map.size();
    }

    public boolean isEmpty() {
        return map.isEmpty();
    }

    public void remove(String key) {
        map.remove(key);
    }

    public void clear() {
        map.clear();
    }

    public boolean containsKey(String key) {
        return map.containsKey(key);
    }

    public Set<String> keySet() {
        return map.keySet();
    }

    public Set<Map.Entry<String, Object>> valueSet() {
        return map.entrySet();
    }

    public Object get(String key) {
        return map.get(key);
    }

    public String getAsString(String key) {
        return Objects.toString(get(key), null);
    }

    public byte[] getAsByteArray(String key) {
        return get(key) instanceof byte[] bytes ? bytes : null;
    }

    public Boolean getAsBoolean(String key) {
        Object value = get(key);
        if (value instanceof String text) {
            return text.equalsIgnoreCase("true") || text.equals("1");
        }
        if (value instanceof Number number) {
            return number.intValue() != 0;
        }
        return value instanceof Boolean truth ? truth : null;
    }

    private <T> T convert(String key, Function<Number, T> fromNumber, Function<String, T> fromText) {
        Object value = get(key);
        if (value instanceof Number number) {
            return fromNumber.apply(number);
        }
        try {
            return value instanceof String text ? fromText.apply(text) : null;
        } catch (NumberFormatException e) {
            return null;
        }
    }

    public Byte getAsByte(String key) {
        return convert(key, Number::byteValue, Byte::valueOf);
    }

    public Short getAsShort(String key) {
        return convert(key, Number::shortValue, Short::valueOf);
    }

    public Integer getAsInteger(String key) {
        return convert(key, Number::intValue, Integer::valueOf);
    }

    public Long getAsLong(String key) {
        return convert(key, Number::longValue, Long::valueOf);
    }

    public Float getAsFloat(String key) {
        return convert(key, Number::floatValue, Float::valueOf);
    }

    public Double getAsDouble(String key) {
        return convert(key, Number::doubleValue, Double::valueOf);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof ContentValues values && map.equals(values.map);
    }

    @Override
    public int hashCode() {
        return map.hashCode();
    }

    @Override
    public String toString() {
        return TextUtils.join(" ", map.entrySet());
    }
}
