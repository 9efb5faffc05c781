package android.util;

import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.Set;

/** A map in the order of its keys' hash codes, whose entries can be reached by index. */
public final class ArrayMap<K, V> extends AbstractMap<K, V> {
    private int[] hashes;
    private Object[] keys;
    private Object[] values;
    private int size;

    public ArrayMap() {
        this(0);
    }

    public ArrayMap(int capacity) {
        hashes = new int[Math.max(capacity, 0)];
        keys = new Object[hashes.length];
        values = new Object[hashes.length];
    }

    public ArrayMap(ArrayMap<K, V> other) {
        this();
        if (other != null) {
            putAll(other);
        }
    }

    public void ensureCapacity(int capacity) {
        if (capacity > hashes.length) {
            hashes = Arrays.copyOf(hashes, capacity);
            keys = Arrays.copyOf(keys, capacity);
            values = Arrays.copyOf(values, capacity);
        }
    }

    /** If the key is absent, the complement of where it would go: after the others of its hash code. */
    public int indexOfKey(Object key) {
        int hash = Objects.hashCode(key);
        int index = Arrays.binarySearch(hashes, 0, size, hash);
        if (index < 0) {
            return index;
        }
        while (index > 0 && hashes[index - 1] == hash) {
            index--;
        }
        for (; index < size && hashes[index] == hash; index++) {
            if (Objects.equals(key, keys[index])) {
                return index;
            }
        }
        return ~index;
    }

    public int indexOfValue(Object value) {
        for (int i = 0; i < size; i++) {
            if (Objects.equals(value, values[i])) {
                return i;
            }
        }
        return -1;
    }

    private int checked(int index) {
        if (index >= size) {
            throw new ArrayIndexOutOfBoundsException(index);
        }
        return index;
    }

    @SuppressWarnings("unchecked")
    public K keyAt(int index) {
        return (K) keys[checked(index)];
    }

    @SuppressWarnings("unchecked")
    public V valueAt(int index) {
        return (V) values[checked(index)];
    }

    public V setValueAt(int index, V value) {
        V old = valueAt(index);
        values[index] = value;
        return old;
    }

    public V removeAt(int index) {
        V old = valueAt(index);
        shift(index + 1, index);
        size--;
        keys[size] = null;
        values[size] = null;
        return old;
    }

    private void shift(int from, int to) {
        System.arraycopy(hashes, from, hashes, to, size - from);
        System.arraycopy(keys, from, keys, to, size - from);
        System.arraycopy(values, from, values, to, size - from);
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public boolean containsKey(Object key) {
        return indexOfKey(key) >= 0;
    }

    @Override
    public V get(Object key) {
        int index = indexOfKey(key);
        return index < 0 ? null : valueAt(index);
    }

    @Override
    public V put(K key, V value) {
        int index = indexOfKey(key);
        if (index >= 0) {
            return setValueAt(index, value);
        }
        index = ~index;
        if (size == hashes.length) {
            ensureCapacity(2 * size + 4);
        }
        shift(index, index + 1);
        size++;
        hashes[index] = Objects.hashCode(key);
        keys[index] = key;
        values[index] = value;
        return null;
    }

    public void putAll(ArrayMap<? extends K, ? extends V> other) {
        super.putAll(other);
    }

    @Override
    public V remove(Object key) {
        int index = indexOfKey(key);
        return index < 0 ? null : removeAt(index);
    }

    @Override
    public void clear() {
        Arrays.fill(keys, null);
        Arrays.fill(values, null);
        size = 0;
    }

    public boolean containsAll(Collection<?> wanted) {
        return keySet().containsAll(wanted);
    }

    public boolean removeAll(Collection<?> unwanted) {
        return keySet().removeAll(unwanted);
    }

    public boolean retainAll(Collection<?> wanted) {
        return keySet().retainAll(wanted);
    }

    @Override
    public Set<Entry<K, V>> entrySet() {
        return new AbstractSet<>() {
            @Override
            public int size() {
                return size;
            }

            @Override
            public Iterator<Entry<K, V>> iterator() {
                return new Entries();
            }
        };
    }

    private final class Entries implements Iterator<Entry<K, V>> {
        private int end = size;
        private int next;
        private boolean canRemove;

        @Override
        public boolean hasNext() {
            return next < end;
        }

        @Override
        public Entry<K, V> next() {
            if (!hasNext()) {
                throw new NoSuchElementException();
            }
            canRemove = true;
            int index = next++;
            return new LiveEntry(keyAt(index), valueAt(index));
        }

        @Override
        public void remove() {
            if (!canRemove) {
                throw new IllegalStateException();
            }
            canRemove = false;
            end--;
            removeAt(--next);
        }
    }

    private final class LiveEntry extends SimpleEntry<K, V> {
        private static final long serialVersionUID = 1;

        LiveEntry(K key, V value) {
            super(key, value);
        }

        @Override
        public V setValue(V value) {
            put(getKey(), value);
            return super.setValue(value);
        }
    }
}
