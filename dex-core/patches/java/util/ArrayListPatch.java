package java.util;

import java.util.function.Consumer;

/**
 * An iterator ends where the list ended when it began. So a loop may change the list on its last trip, and is always
 * caught if it does so earlier.
 */
final class ArrayListPatch {
    private ArrayListPatch() {}

    public static <E> Iterator<E> iterator(ArrayList<E> self) {
        return new Cursor<>(self, get_size(self));
    }

    private static final class Cursor<E> implements Iterator<E> {
        private static final int NONE = -1;

        private final ArrayList<E> list;
        private int end;
        private int next;
        private int returned = NONE;
        private int knownChanges;

        Cursor(ArrayList<E> list, int end) {
            this.list = list;
            this.end = end;
            knownChanges = list.modCount;
        }

        @Override
        public boolean hasNext() {
            return next < end;
        }

        @Override
        @SuppressWarnings("unchecked")
        public E next() {
            int at = next;
            Object[] elements = list.elementData;
            if (list.modCount != knownChanges || at >= end || at >= elements.length) {
                throw list.modCount == knownChanges && at >= end ? new NoSuchElementException() : new ConcurrentModificationException();
            }
            returned = at;
            next = at + 1;
            return (E) elements[at];
        }

        @Override
        public void remove() {
            if (returned == NONE) {
                throw new IllegalStateException();
            }
            requireUnchanged();
            list.remove(returned);
            knownChanges = list.modCount;
            next = returned;
            returned = NONE;
            end--;
        }

        @Override
        public void forEachRemaining(Consumer<? super E> action) {
            Objects.requireNonNull(action);
            while (hasNext()) {
                action.accept(next());
                requireUnchanged();
            }
        }

        private void requireUnchanged() {
            if (list.modCount != knownChanges) {
                throw new ConcurrentModificationException();
            }
        }
    }

    private static native int get_size(ArrayList<?> self);
}
