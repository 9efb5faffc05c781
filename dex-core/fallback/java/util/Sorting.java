package java.util;

/** The sorts behind the stand-in {@link Arrays}. Every primitive type is sorted as {@code long} keys. */
final class Sorting {
    private static final int SHORT_RUN = 24;

    private Sorting() {}

    /** A key that orders as {@link Double#compare} does. */
    static long key(double value) {
        return flipNegative(Double.doubleToLongBits(value));
    }

    static double value(long key) {
        return Double.longBitsToDouble(flipNegative(key));
    }

    private static long flipNegative(long bits) {
        return bits < 0 ? bits ^ Long.MAX_VALUE : bits;
    }

    static void sort(long[] keys, int from, int to) {
        mergeSort(keys, new long[(to - from) / 2 + 1], from, to);
    }

    private static void mergeSort(long[] keys, long[] spare, int from, int to) {
        if (to - from <= SHORT_RUN) {
            for (int i = from + 1; i < to; i++) {
                long key = keys[i];
                int at = i;
                for (; at > from && keys[at - 1] > key; at--) {
                    keys[at] = keys[at - 1];
                }
                keys[at] = key;
            }
            return;
        }
        int middle = from + to >>> 1;
        mergeSort(keys, spare, from, middle);
        mergeSort(keys, spare, middle, to);
        System.arraycopy(keys, from, spare, 0, middle - from);
        for (int left = 0, right = middle, at = from; at < right; at++) {
            keys[at] = right < to && keys[right] < spare[left] ? keys[right++] : spare[left++];
        }
    }

    /** Stable. A null order is the natural one. */
    static <T> void mergeSort(T[] items, T[] spare, int from, int to, Comparator<? super T> order) {
        if (to - from < 2) {
            return;
        }
        int middle = from + to >>> 1;
        mergeSort(items, spare, from, middle, order);
        mergeSort(items, spare, middle, to, order);
        System.arraycopy(items, from, spare, from, middle - from);
        for (int left = from, right = middle, at = from; at < right; at++) {
            items[at] = right < to && compare(items[right], spare[left], order) < 0 ? items[right++] : spare[left++];
        }
    }

    @SuppressWarnings("unchecked")
    static <T> int compare(T a, T b, Comparator<? super T> order) {
        return order == null ? ((Comparable<T>) a).compareTo(b) : order.compare(a, b);
    }
}
