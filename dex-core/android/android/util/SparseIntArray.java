package android.util;

/** Ints by int, in the order of the keys. */
public class SparseIntArray extends SparseBase<Integer> {
    public SparseIntArray() {
        this(10);
    }

    public SparseIntArray(int capacity) {
        super(capacity);
    }

    @Override
    public SparseIntArray clone() {
        return copy();
    }

    public int get(int key) {
        return get(key, 0);
    }

    public int get(int key, int fallback) {
        return find(key, fallback);
    }

    public void put(int key, int value) {
        store(key, value);
    }

    public void append(int key, int value) {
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

    public int valueAt(int index) {
        return value(index);
    }

    public void setValueAt(int index, int value) {
        replace(index, value);
    }

    public int indexOfKey(int key) {
        return indexOf(key);
    }

    public int indexOfValue(int value) {
        return indexOfMatch(value, false);
    }
}
