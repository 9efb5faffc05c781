package java.util.function;

/** Stands in for the JDK's interface, as a type for lambdas. */
public interface BiFunction<T, U, R> {
    R apply(T first, U second);
}
