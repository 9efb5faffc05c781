package android.os;

import android.util.ArrayMap;
import android.util.Log;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Set;

/** Values by name. A getter that meets a value of another type logs that, and returns its default. */
public class BaseBundle {
    final ArrayMap<String, Object> map = new ArrayMap<>();

    BaseBundle() {}

    final <T> T typed(String key, Class<T> type, T fallback) {
        Object value = map.get(key);
        if (type.isInstance(value)) {
            return type.cast(value);
        }
        if (value != null) {
            Log.w("Bundle", "Key " + key + " expected " + type.getSimpleName() + " but value was a "
                    + value.getClass().getName() + ".  The default value " + (fallback == null ? "<null>" : fallback)
                    + " was returned.");
        }
        return fallback;
    }

    /** Shares nothing that is a bundle, a list or an array with the original. */
    static Object deepCopyOf(Object value) {
        if (value instanceof Bundle bundle) {
            return bundle.deepCopy();
        }
        if (value instanceof PersistableBundle bundle) {
            return bundle.deepCopy();
        }
        if (value instanceof ArrayList<?> list) {
            ArrayList<Object> copy = new ArrayList<>();
            for (Object item : list) {
                copy.add(deepCopyOf(item));
            }
            return copy;
        }
        if (value != null && value.getClass().isArray()) {
            int length = Array.getLength(value);
            Object copy = Array.newInstance(value.getClass().getComponentType(), length);
            System.arraycopy(value, 0, copy, 0, length);
            return copy;
        }
        return value;
    }

    final void putDeepCopiesOf(BaseBundle other) {
        for (String key : other.keySet()) {
            map.put(key, deepCopyOf(other.map.get(key)));
        }
    }

    public int size() {
        return map.size();
    }

    public boolean isEmpty() {
        return map.isEmpty();
    }

    public void clear() {
        map.clear();
    }

    public boolean containsKey(String key) {
        return map.containsKey(key);
    }

    public Object get(String key) {
        return map.get(key);
    }

    public void remove(String key) {
        map.remove(key);
    }

    public void putAll(PersistableBundle other) {
        map.putAll(other.map);
    }

    public Set<String> keySet() {
        return map.keySet();
    }

    public void putBoolean(String key, boolean value) {
        map.put(key, value);
    }

    public boolean getBoolean(String key) {
        return getBoolean(key, false);
    }

    public boolean getBoolean(String key, boolean fallback) {
        return typed(key, Boolean.class, fallback);
    }

    public void putInt(String key, int value) {
        map.put(key, value);
    }

    public int getInt(String key) {
        return getInt(key, 0);
    }

    public int getInt(String key, int fallback) {
        return typed(key, Integer.class, fallback);
    }

    public void putLong(String key, long value) {
        map.put(key, value);
    }

    public long getLong(String key) {
        return getLong(key, 0);
    }

    public long getLong(String key, long fallback) {
        return typed(key, Long.class, fallback);
    }

    public void putDouble(String key, double value) {
        map.put(key, value);
    }

    public double getDouble(String key) {
        return getDouble(key, 0);
    }

    public double getDouble(String key, double fallback) {
        return typed(key, Double.class, fallback);
    }

    public void putString(String key, String value) {
        map.put(key, value);
    }

    public String getString(String key) {
        return getString(key, null);
    }

    public String getString(String key, String fallback) {
        return typed(key, String.class, fallback);
    }

    public void putBooleanArray(String key, boolean[] value) {
        map.put(key, value);
    }

    public boolean[] getBooleanArray(String key) {
        return typed(key, boolean[].class, null);
    }

    public void putIntArray(String key, int[] value) {
        map.put(key, value);
    }

    public int[] getIntArray(String key) {
        return typed(key, int[].class, null);
    }

    public void putLongArray(String key, long[] value) {
        map.put(key, value);
    }

    public long[] getLongArray(String key) {
        return typed(key, long[].class, null);
    }

    public void putDoubleArray(String key, double[] value) {
        map.put(key, value);
    }

    public double[] getDoubleArray(String key) {
        return typed(key, double[].class, null);
    }

    public void putStringArray(String key, String[] value) {
        map.put(key, value);
    }

    public String[] getStringArray(String key) {
        return typed(key, String[].class, null);
    }
}
