package java.util;

/** Stands in for the JDK's interface, so that a program's own {@link Iterable} works. */
public interface Iterator<E> {
    boolean hasNext();

    E next();

    default void remove() {
        throw new UnsupportedOperationException("remove");
    }
}
