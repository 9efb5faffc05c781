package java.util.function;

/** Stands in for the JDK's interface, as a type for lambdas. */
public interface Supplier<T> {
    T get();
}
