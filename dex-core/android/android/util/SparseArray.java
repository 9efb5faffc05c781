package android.util;

import java.util.Objects;

/** Objects by int, in the order of the keys. */
public class SparseArray<E> extends SparseBase<E> {
    public SparseArray() {
        this(10);
    }

    public SparseArray(int capacity) {
        super(capacity);
    }

    @Override
    public SparseArray<E> clone() {
        return copy();
    }

    public E get(int key) {
        return get(key, null);
    }

    public E get(int key, E fallback) {
        return find(key, fallback);
    }

    public void put(int key, E value) {
        store(key, value);
    }

    public void append(int key, E value) {
        store(key, value);
    }

    public void delete(int key) {
        drop(key);
    }

    public void remove(int key) {
        delete(key);
    }

    public void removeAt(int index) {
        dropAt(index);
    }

    public int keyAt(int index) {
        return (int) key(index);
    }

    public E valueAt(int index) {
        return value(index);
    }

    public void setValueAt(int index, E value) {
        replace(index, value);
    }

    public int indexOfKey(int key) {
        return indexOf(key);
    }

    public int indexOfValue(E value) {
        return indexOfMatch(value, true);
    }

    public void set(int key, E value) {
        put(key, value);
    }

    public boolean contains(int key) {
        return indexOfKey(key) >= 0;
    }

    public void removeAtRange(int index, int count) {
        int end = Math.min(size(), index + count);
        for (int i = index; i < end; i++) {
            removeAt(i);
        }
    }

    public boolean contentEquals(SparseArray<?> other) {
        return other != null && hasContentOf(other);
    }

    public int contentHashCode() {
        int hash = 0;
        for (int i = 0; i < size(); i++) {
            hash = 31 * (31 * hash + keyAt(i)) + Objects.hashCode(valueAt(i));
        }
        return hash;
    }
}
