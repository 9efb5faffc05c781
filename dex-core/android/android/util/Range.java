package android.util;

import java.util.Objects;

/** The values from one to another, with both ends. */
public final class Range<T extends Comparable<? super T>> {
    private final T lower;
    private final T upper;

    public Range(T lower, T upper) {
        this.lower = Objects.requireNonNull(lower, "lower must not be null");
        this.upper = Objects.requireNonNull(upper, "upper must not be null");
        if (lower.compareTo(upper) > 0) {
            throw new IllegalArgumentException("lower must be less than or equal to upper");
        }
    }

    public static <T extends Comparable<? super T>> Range<T> create(T lower, T upper) {
        return new Range<>(lower, upper);
    }

    public T getLower() {
        return lower;
    }

    public T getUpper() {
        return upper;
    }

    public boolean contains(T value) {
        return value.compareTo(lower) >= 0 && value.compareTo(upper) <= 0;
    }

    public boolean contains(Range<T> other) {
        return contains(other.lower) && contains(other.upper);
    }

    public T clamp(T value) {
        return lesser(greater(value, lower), upper);
    }

    public Range<T> intersect(T from, T to) {
        return create(greater(lower, from), lesser(upper, to));
    }

    public Range<T> intersect(Range<T> other) {
        return intersect(other.lower, other.upper);
    }

    public Range<T> extend(T from, T to) {
        return create(lesser(lower, from), greater(upper, to));
    }

    public Range<T> extend(Range<T> other) {
        return extend(other.lower, other.upper);
    }

    public Range<T> extend(T value) {
        return extend(value, value);
    }

    private T lesser(T a, T b) {
        return a.compareTo(b) <= 0 ? a : b;
    }

    private T greater(T a, T b) {
        return a.compareTo(b) >= 0 ? a : b;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Range<?> range && lower.equals(range.lower) && upper.equals(range.upper);
    }

    @Override
    public int hashCode() {
        return Objects.hash(lower, upper);
    }

    @Override
    public String toString() {
        return "[" + lower + ", " + upper + ']';
    }
}
