package android.app;

import android.content.SharedPreferences;
import android.os.Handler;
import android.os.Looper;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;

/** Preferences that start empty, and last as long as the VM. */
final class SharedPreferencesImpl implements SharedPreferences {
    private final Map<String, Object> values = new HashMap<>();
    /** As on Android, being registered does not keep a listener alive. */
    private final Map<OnSharedPreferenceChangeListener, Boolean> listeners = new WeakHashMap<>();

    private synchronized Object get(String key, Object fallback) {
        return values.getOrDefault(key, fallback);
    }

    @Override
    public synchronized Map<String, ?> getAll() {
        return new HashMap<>(values);
    }

    @Override
    public String getString(String key, String fallback) {
        return (String) get(key, fallback);
    }

    @Override
    @SuppressWarnings("unchecked")
    public Set<String> getStringSet(String key, Set<String> fallback) {
        return (Set<String>) get(key, fallback);
    }

    @Override
    public int getInt(String key, int fallback) {
        return (Integer) get(key, fallback);
    }

    @Override
    public long getLong(String key, long fallback) {
        return (Long) get(key, fallback);
    }

    @Override
    public float getFloat(String key, float fallback) {
        return (Float) get(key, fallback);
    }

    @Override
    public boolean getBoolean(String key, boolean fallback) {
        return (Boolean) get(key, fallback);
    }

    @Override
    public synchronized boolean contains(String key) {
        return values.containsKey(key);
    }

    @Override
    public Editor edit() {
        return new Changes();
    }

    @Override
    public synchronized void registerOnSharedPreferenceChangeListener(OnSharedPreferenceChangeListener listener) {
        listeners.put(listener, true);
    }

    @Override
    public synchronized void unregisterOnSharedPreferenceChangeListener(OnSharedPreferenceChangeListener listener) {
        listeners.remove(listener);
    }

    /** Clearing comes before the changes, whenever it was asked for. Listeners hear of it by a null key. */
    private void change(boolean clears, Map<String, Object> changes) {
        List<String> changed = new ArrayList<>();
        List<OnSharedPreferenceChangeListener> toTell;
        synchronized (this) {
            if (clears) {
                values.clear();
            }
            for (Map.Entry<String, Object> change : changes.entrySet()) {
                Object value = change.getValue();
                Object old = value == null ? values.remove(change.getKey()) : values.put(change.getKey(), value);
                if (!Objects.equals(old, value)) {
                    changed.add(0, change.getKey());
                }
            }
            toTell = new ArrayList<>(listeners.keySet());
        }
        if (clears) {
            changed.add(0, null);
        }
        if (toTell.isEmpty()) {
            return;
        }
        if (Looper.getMainLooper().isCurrentThread()) {
            tell(toTell, changed);
        } else {
            new Handler(Looper.getMainLooper()).post(() -> tell(toTell, changed));
        }
    }

    private void tell(List<OnSharedPreferenceChangeListener> toTell, List<String> keys) {
        for (String key : keys) {
            for (OnSharedPreferenceChangeListener listener : toTell) {
                listener.onSharedPreferenceChanged(this, key);
            }
        }
    }

    private final class Changes implements Editor {
        /** A null value removes its key. */
        private final Map<String, Object> pending = new HashMap<>();
        private boolean clears;

        private synchronized Editor put(String key, Object value) {
            pending.put(key, value);
            return this;
        }

        @Override
        public Editor putString(String key, String value) {
            return put(key, value);
        }

        @Override
        public Editor putStringSet(String key, Set<String> strings) {
            return put(key, strings == null ? null : new HashSet<>(strings));
        }

        @Override
        public Editor putInt(String key, int value) {
            return put(key, value);
        }

        @Override
        public Editor putLong(String key, long value) {
            return put(key, value);
        }

        @Override
        public Editor putFloat(String key, float value) {
            return put(key, value);
        }

        @Override
        public Editor putBoolean(String key, boolean value) {
            return put(key, value);
        }

        @Override
        public Editor remove(String key) {
            return put(key, null);
        }

        @Override
        public synchronized Editor clear() {
            clears = true;
            return this;
        }

        @Override
        public boolean commit() {
            Map<String, Object> changes;
            boolean wasCleared;
            synchronized (this) {
                changes = new HashMap<>(pending);
                wasCleared = clears;
                pending.clear();
                clears = false;
            }
            change(wasCleared, changes);
            return true;
        }

        @Override
        public void apply() {
            commit();
        }
    }
}
