package android.util;

/** Objects by long, in the order of the keys. */
public class LongSparseArray<E> extends SparseBase<E> {
    public LongSparseArray() {
        this(10);
    }

    public LongSparseArray(int capacity) {
        super(capacity);
    }

    @Override
    public LongSparseArray<E> clone() {
        return copy();
    }

    public E get(long key) {
        return get(key, null);
    }

    public E get(long key, E fallback) {
        return find(key, fallback);
    }

    public void put(long key, E value) {
        store(key, value);
    }

    public void append(long key, E value) {
        store(key, value);
    }

    public void delete(long key) {
        drop(key);
    }

    public void remove(long key) {
        delete(key);
    }

    public void removeAt(int index) {
        dropAt(index);
    }

    public long keyAt(int index) {
        return key(index);
    }

    public E valueAt(int index) {
        return value(index);
    }

    public void setValueAt(int index, E value) {
        replace(index, value);
    }

    public int indexOfKey(long key) {
        return indexOf(key);
    }

    public int indexOfValue(E value) {
        return indexOfMatch(value, true);
    }
}
