package android.util;

import java.util.Arrays;
import java.util.Objects;

/**
 * What the sparse arrays share: values in the order of their keys.
 *
 * <p>A removal leaves a gap, which closes when the array is next counted, indexed or added to. So, as on Android, a run
 * of calls of {@code removeAt} all use the indices from before the first.
 */
abstract class SparseBase<E> implements Cloneable {
    private static final Object GAP = new Object();

    private long[] keys;
    private Object[] values;
    /** With the gaps. */
    private int used;
    private boolean hasGaps;

    SparseBase(int capacity) {
        keys = new long[capacity];
        values = new Object[capacity];
    }

    final void closeGaps() {
        if (!hasGaps) {
            return;
        }
        int kept = 0;
        for (int i = 0; i < used; i++) {
            if (values[i] != GAP) {
                keys[kept] = keys[i];
                values[kept++] = values[i];
            }
        }
        Arrays.fill(values, kept, used, null);
        used = kept;
        hasGaps = false;
    }

    private int checked(int index) {
        if (index >= used) {
            throw new ArrayIndexOutOfBoundsException(index);
        }
        return index;
    }

    @SuppressWarnings("unchecked")
    final E find(long key, E fallback) {
        int index = Arrays.binarySearch(keys, 0, used, key);
        return index < 0 || values[index] == GAP ? fallback : (E) values[index];
    }

    final void store(long key, E value) {
        int index = indexOf(key);
        if (index < 0) {
            index = ~index;
            if (used == keys.length) {
                keys = Arrays.copyOf(keys, 2 * used + 4);
                values = Arrays.copyOf(values, keys.length);
            }
            System.arraycopy(keys, index, keys, index + 1, used - index);
            System.arraycopy(values, index, values, index + 1, used - index);
            keys[index] = key;
            used++;
        }
        values[index] = value;
    }

    final void drop(long key) {
        int index = Arrays.binarySearch(keys, 0, used, key);
        if (index >= 0) {
            dropAt(index);
        }
    }

    final void dropAt(int index) {
        values[checked(index)] = GAP;
        hasGaps = true;
    }

    final int indexOf(long key) {
        closeGaps();
        return Arrays.binarySearch(keys, 0, used, key);
    }

    final int indexOfMatch(Object value, boolean byIdentity) {
        closeGaps();
        for (int i = 0; i < used; i++) {
            if (byIdentity ? values[i] == value : Objects.equals(value, values[i])) {
                return i;
            }
        }
        return -1;
    }

    final long key(int index) {
        closeGaps();
        return keys[checked(index)];
    }

    @SuppressWarnings("unchecked")
    final E value(int index) {
        closeGaps();
        return (E) values[checked(index)];
    }

    final void replace(int index, E value) {
        closeGaps();
        values[checked(index)] = value;
    }

    @SuppressWarnings("unchecked")
    final <T extends SparseBase<E>> T copy() {
        try {
            SparseBase<E> copy = (SparseBase<E>) super.clone();
            copy.keys = keys.clone();
            copy.values = values.clone();
            return (T) copy;
        } catch (CloneNotSupportedException e) {
            throw new AssertionError(e);
        }
    }

    final boolean hasContentOf(SparseBase<?> other) {
        if (size() != other.size()) {
            return false;
        }
        for (int i = 0; i < used; i++) {
            if (keys[i] != other.keys[i] || !Objects.equals(values[i], other.values[i])) {
                return false;
            }
        }
        return true;
    }

    public int size() {
        closeGaps();
        return used;
    }

    public void clear() {
        Arrays.fill(values, null);
        used = 0;
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder("{");
        for (int i = 0; i < size(); i++) {
            text.append(i == 0 ? "" : ", ").append(keys[i]).append('=');
            text.append(values[i] == this ? "(this Map)" : values[i]);
        }
        return text.append('}').toString();
    }
}
