package android.util;

import java.util.AbstractSet;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;

/** A set in the order of its elements' hash codes, which can be reached by index. */
public final class ArraySet<E> extends AbstractSet<E> {
    private final ArrayMap<E, Boolean> map = new ArrayMap<>();

    public ArraySet() {}

    public ArraySet(int capacity) {
        ensureCapacity(capacity);
    }

    public ArraySet(ArraySet<E> other) {
        this((Collection<E>) other);
    }

    public ArraySet(Collection<? extends E> elements) {
        if (elements != null) {
            addAll(elements);
        }
    }

    public ArraySet(E[] elements) {
        this(elements == null ? null : Arrays.asList(elements));
    }

    public void ensureCapacity(int capacity) {
        map.ensureCapacity(capacity);
    }

    public int indexOf(Object element) {
        return map.indexOfKey(element);
    }

    public E valueAt(int index) {
        return map.keyAt(index);
    }

    public E removeAt(int index) {
        E old = valueAt(index);
        map.removeAt(index);
        return old;
    }

    public void addAll(ArraySet<? extends E> other) {
        super.addAll(other);
    }

    public boolean removeAll(ArraySet<? extends E> other) {
        return super.removeAll(other);
    }

    @Override
    public int size() {
        return map.size();
    }

    @Override
    public boolean contains(Object element) {
        return map.containsKey(element);
    }

    @Override
    public boolean add(E element) {
        return map.put(element, true) == null;
    }

    @Override
    public boolean remove(Object element) {
        return map.remove(element) != null;
    }

    @Override
    public void clear() {
        map.clear();
    }

    @Override
    public Iterator<E> iterator() {
        return map.keySet().iterator();
    }

    @Override
    public String toString() {
        String bracketed = super.toString();
        return '{' + bracketed.substring(1, bracketed.length() - 1) + '}';
    }
}
