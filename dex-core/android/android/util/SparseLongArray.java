package android.util;

/** Longs by int, in the order of the keys. */
public class SparseLongArray extends SparseBase<Long> {
    public SparseLongArray() {
        this(10);
    }

    public SparseLongArray(int capacity) {
        super(capacity);
    }

    @Override
    public SparseLongArray clone() {
        return copy();
    }

    public long get(int key) {
        return get(key, 0);
    }

    public long get(int key, long fallback) {
        return find(key, fallback);
    }

    public void put(int key, long value) {
        store(key, value);
    }

    public void append(int key, long value) {
        store(key, value);
    }

    public void delete(int key) {
        drop(key);
    }

    public void removeAt(int index) {
        dropAt(index);
        closeGaps();
    }

    public int keyAt(int index) {
        return (int) key(index);
    }

    public long valueAt(int index) {
        return value(index);
    }

    public void setValueAt(int index, long value) {
        replace(index, value);
    }

    public int indexOfKey(int key) {
        return indexOf(key);
    }

    public int indexOfValue(long value) {
        return indexOfMatch(value, false);
    }
}
