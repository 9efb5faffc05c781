package android.util;

/** Booleans by int, in the order of the keys. */
public class SparseBooleanArray extends SparseBase<Boolean> {
    public SparseBooleanArray() {
        this(10);
    }

    public SparseBooleanArray(int capacity) {
        super(capacity);
    }

    @Override
    public SparseBooleanArray clone() {
        return copy();
    }

    public boolean get(int key) {
        return get(key, false);
    }

    public boolean get(int key, boolean fallback) {
        return find(key, fallback);
    }

    public void put(int key, boolean value) {
        store(key, value);
    }

    public void append(int key, boolean value) {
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

    public boolean valueAt(int index) {
        return value(index);
    }

    public void setValueAt(int index, boolean value) {
        replace(index, value);
    }

    public int indexOfKey(int key) {
        return indexOf(key);
    }

    public int indexOfValue(boolean value) {
        return indexOfMatch(value, false);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof SparseBooleanArray array && hasContentOf(array);
    }

    @Override
    public int hashCode() {
        int hash = size();
        for (int i = 0; i < size(); i++) {
            hash = 31 * hash + keyAt(i) | (valueAt(i) ? 1 : 0);
        }
        return hash;
    }
}
