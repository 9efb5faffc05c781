package android.util;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

/** A cache of limited size, which drops what was used longest ago. Its callbacks run without its lock. */
public class LruCache<K, V> {
    private final LinkedHashMap<K, V> map = new LinkedHashMap<>(0, 0.75f, true);
    private int size;
    private int maxSize;
    private int puts;
    private int creations;
    private int evictions;
    private int hits;
    private int misses;

    public LruCache(int maxSize) {
        this.maxSize = positive(maxSize);
    }

    private static int positive(int maxSize) {
        if (maxSize <= 0) {
            throw new IllegalArgumentException("maxSize <= 0");
        }
        return maxSize;
    }

    public void resize(int newMaxSize) {
        synchronized (this) {
            maxSize = positive(newMaxSize);
        }
        trimToSize(newMaxSize);
    }

    public final V get(K key) {
        Objects.requireNonNull(key, "key == null");
        synchronized (this) {
            V cached = map.get(key);
            if (cached != null) {
                hits++;
                return cached;
            }
            misses++;
        }
        V created = create(key);
        return created == null ? null : admit(key, created);
    }

    /** A value that was put while this one was being created wins. */
    private V admit(K key, V created) {
        V rival;
        synchronized (this) {
            creations++;
            rival = map.putIfAbsent(key, created);
            if (rival == null) {
                size += checkedSize(key, created);
            }
        }
        if (rival != null) {
            entryRemoved(false, key, created, rival);
            return rival;
        }
        trimToSize(maxSize);
        return created;
    }

    public final V put(K key, V value) {
        if (key == null || value == null) {
            throw new NullPointerException("key == null || value == null");
        }
        V old;
        synchronized (this) {
            puts++;
            size += checkedSize(key, value);
            old = map.put(key, value);
            size -= old == null ? 0 : checkedSize(key, old);
        }
        if (old != null) {
            entryRemoved(false, key, old, value);
        }
        trimToSize(maxSize);
        return old;
    }

    public final V remove(K key) {
        Objects.requireNonNull(key, "key == null");
        V old;
        synchronized (this) {
            old = map.remove(key);
            size -= old == null ? 0 : checkedSize(key, old);
        }
        if (old != null) {
            entryRemoved(false, key, old, null);
        }
        return old;
    }

    public void trimToSize(int limit) {
        for (Map.Entry<K, V> evicted = evictOne(limit); evicted != null; evicted = evictOne(limit)) {
            entryRemoved(true, evicted.getKey(), evicted.getValue(), null);
        }
    }

    private synchronized Map.Entry<K, V> evictOne(int limit) {
        if (size < 0 || (map.isEmpty() && size != 0)) {
            throw new IllegalStateException(getClass().getName() + ".sizeOf() is reporting inconsistent results!");
        }
        if (size <= limit || map.isEmpty()) {
            return null;
        }
        Map.Entry<K, V> eldest = map.entrySet().iterator().next();
        map.remove(eldest.getKey());
        size -= checkedSize(eldest.getKey(), eldest.getValue());
        evictions++;
        return eldest;
    }

    private int checkedSize(K key, V value) {
        int own = sizeOf(key, value);
        if (own < 0) {
            throw new IllegalStateException("Negative size: " + key + "=" + value);
        }
        return own;
    }

    protected void entryRemoved(boolean wasEvicted, K key, V oldValue, V newValue) {}

    protected V create(K key) {
        return null;
    }

    protected int sizeOf(K key, V value) {
        return 1;
    }

    public final void evictAll() {
        trimToSize(-1);
    }

    public final synchronized int size() {
        return size;
    }

    public final synchronized int maxSize() {
        return maxSize;
    }

    public final synchronized int hitCount() {
        return hits;
    }

    public final synchronized int missCount() {
        return misses;
    }

    public final synchronized int createCount() {
        return creations;
    }

    public final synchronized int putCount() {
        return puts;
    }

    public final synchronized int evictionCount() {
        return evictions;
    }

    public final synchronized Map<K, V> snapshot() {
        return new LinkedHashMap<>(map);
    }

    @Override
    public final synchronized String toString() {
        int hitRate = hits == 0 ? 0 : 100 * hits / (hits + misses);
        return "LruCache[maxSize=" + maxSize + ",hits=" + hits + ",misses=" + misses + ",hitRate=" + hitRate + "%]";
    }
}
