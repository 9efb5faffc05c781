package java.util;

import java.io.Serializable;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.function.ToLongFunction;

/** The comparators that {@link Comparator} composes. Classes, because a desugared lambda cannot be serialized. */
final class Orders {
    private Orders() {}

    static final class Chain<T> implements Comparator<T>, Serializable {
        private static final long serialVersionUID = 1L;
        private final Comparator<? super T> first;
        private final Comparator<? super T> second;

        Chain(Comparator<? super T> first, Comparator<? super T> second) {
            this.first = first;
            this.second = second;
        }

        @Override
        public int compare(T left, T right) {
            int order = first.compare(left, right);
            return order == 0 ? second.compare(left, right) : order;
        }
    }

    static final class ByKey<T, U extends Comparable<? super U>> implements Comparator<T>, Serializable {
        private static final long serialVersionUID = 1L;
        private final Function<? super T, ? extends U> key;

        ByKey(Function<? super T, ? extends U> key) {
            this.key = key;
        }

        @Override
        public int compare(T left, T right) {
            return key.apply(left).compareTo(key.apply(right));
        }
    }

    static final class ByOrderedKey<T, U> implements Comparator<T>, Serializable {
        private static final long serialVersionUID = 1L;
        private final Function<? super T, ? extends U> key;
        private final Comparator<? super U> order;

        ByOrderedKey(Function<? super T, ? extends U> key, Comparator<? super U> order) {
            this.key = key;
            this.order = order;
        }

        @Override
        public int compare(T left, T right) {
            return order.compare(key.apply(left), key.apply(right));
        }
    }

    static final class ByInt<T> implements Comparator<T>, Serializable {
        private static final long serialVersionUID = 1L;
        private final ToIntFunction<? super T> key;

        ByInt(ToIntFunction<? super T> key) {
            this.key = key;
        }

        @Override
        public int compare(T left, T right) {
            return Integer.compare(key.applyAsInt(left), key.applyAsInt(right));
        }
    }

    static final class ByLong<T> implements Comparator<T>, Serializable {
        private static final long serialVersionUID = 1L;
        private final ToLongFunction<? super T> key;

        ByLong(ToLongFunction<? super T> key) {
            this.key = key;
        }

        @Override
        public int compare(T left, T right) {
            return Long.compare(key.applyAsLong(left), key.applyAsLong(right));
        }
    }

    static final class ByDouble<T> implements Comparator<T>, Serializable {
        private static final long serialVersionUID = 1L;
        private final ToDoubleFunction<? super T> key;

        ByDouble(ToDoubleFunction<? super T> key) {
            this.key = key;
        }

        @Override
        public int compare(T left, T right) {
            return Double.compare(key.applyAsDouble(left), key.applyAsDouble(right));
        }
    }
}
