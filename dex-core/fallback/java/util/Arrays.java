package java.util;

import java.lang.reflect.Array;

/** Stands in for the everyday methods of the JDK's class. */
public final class Arrays {
    private Arrays() {}

    private static void checkRange(int length, int from, int to) {
        if (from > to) {
            throw new IllegalArgumentException("fromIndex(" + from + ") > toIndex(" + to + ")");
        }
        if (from < 0 || to > length) {
            throw new ArrayIndexOutOfBoundsException(from < 0 ? from : to);
        }
    }

    private static int rangeLength(int from, int to) {
        if (from > to) {
            throw new IllegalArgumentException(from + " > " + to);
        }
        return to - from;
    }

    private static <A> A copyInto(A copy, int copyLength, A source, int sourceLength, int from) {
        System.arraycopy(source, from, copy, 0, Math.min(copyLength, sourceLength - from));
        return copy;
    }

    public static void fill(boolean[] array, boolean value) {
        fill(array, 0, array.length, value);
    }

    public static void fill(boolean[] array, int from, int to, boolean value) {
        checkRange(array.length, from, to);
        for (int i = from; i < to; i++) {
            array[i] = value;
        }
    }

    public static boolean[] copyOf(boolean[] array, int length) {
        return copyInto(new boolean[length], length, array, array.length, 0);
    }

    public static boolean[] copyOfRange(boolean[] array, int from, int to) {
        return copyInto(new boolean[rangeLength(from, to)], to - from, array, array.length, from);
    }

    public static boolean equals(boolean[] a, boolean[] b) {
        if (a == null || b == null || a.length != b.length) {
            return a == b;
        }
        for (int i = 0; i < a.length; i++) {
            if (a[i] != b[i]) {
                return false;
            }
        }
        return true;
    }

    public static int hashCode(boolean[] array) {
        int hash = array == null ? 0 : 1;
        for (int i = 0; array != null && i < array.length; i++) {
            hash = 31 * hash + Boolean.hashCode(array[i]);
        }
        return hash;
    }

    public static String toString(boolean[] array) {
        return describe(array, false);
    }

    public static void fill(byte[] array, byte value) {
        fill(array, 0, array.length, value);
    }

    public static void fill(byte[] array, int from, int to, byte value) {
        checkRange(array.length, from, to);
        for (int i = from; i < to; i++) {
            array[i] = value;
        }
    }

    public static byte[] copyOf(byte[] array, int length) {
        return copyInto(new byte[length], length, array, array.length, 0);
    }

    public static byte[] copyOfRange(byte[] array, int from, int to) {
        return copyInto(new byte[rangeLength(from, to)], to - from, array, array.length, from);
    }

    public static boolean equals(byte[] a, byte[] b) {
        if (a == null || b == null || a.length != b.length) {
            return a == b;
        }
        for (int i = 0; i < a.length; i++) {
            if (a[i] != b[i]) {
                return false;
            }
        }
        return true;
    }

    public static int hashCode(byte[] array) {
        int hash = array == null ? 0 : 1;
        for (int i = 0; array != null && i < array.length; i++) {
            hash = 31 * hash + Byte.hashCode(array[i]);
        }
        return hash;
    }

    public static String toString(byte[] array) {
        return describe(array, false);
    }

    public static void sort(byte[] array) {
        sort(array, 0, array.length);
    }

    public static void sort(byte[] array, int from, int to) {
        checkRange(array.length, from, to);
        long[] keys = new long[to - from];
        for (int i = 0; i < keys.length; i++) {
            keys[i] = array[from + i];
        }
        sort(keys);
        for (int i = 0; i < keys.length; i++) {
            array[from + i] = (byte) keys[i];
        }
    }

    public static void fill(char[] array, char value) {
        fill(array, 0, array.length, value);
    }

    public static void fill(char[] array, int from, int to, char value) {
        checkRange(array.length, from, to);
        for (int i = from; i < to; i++) {
            array[i] = value;
        }
    }

    public static char[] copyOf(char[] array, int length) {
        return copyInto(new char[length], length, array, array.length, 0);
    }

    public static char[] copyOfRange(char[] array, int from, int to) {
        return copyInto(new char[rangeLength(from, to)], to - from, array, array.length, from);
    }

    public static boolean equals(char[] a, char[] b) {
        if (a == null || b == null || a.length != b.length) {
            return a == b;
        }
        for (int i = 0; i < a.length; i++) {
            if (a[i] != b[i]) {
                return false;
            }
        }
        return true;
    }

    public static int hashCode(char[] array) {
        int hash = array == null ? 0 : 1;
        for (int i = 0; array != null && i < array.length; i++) {
            hash = 31 * hash + Character.hashCode(array[i]);
        }
        return hash;
    }

    public static String toString(char[] array) {
        return describe(array, false);
    }

    public static void sort(char[] array) {
        sort(array, 0, array.length);
    }

    public static void sort(char[] array, int from, int to) {
        checkRange(array.length, from, to);
        long[] keys = new long[to - from];
        for (int i = 0; i < keys.length; i++) {
            keys[i] = array[from + i];
        }
        sort(keys);
        for (int i = 0; i < keys.length; i++) {
            array[from + i] = (char) keys[i];
        }
    }

    public static int binarySearch(char[] array, char key) {
        return binarySearch(array, 0, array.length, key);
    }

    public static int binarySearch(char[] array, int from, int to, char key) {
        checkRange(array.length, from, to);
        while (from < to) {
            int middle = from + to - 1 >>> 1;
            int order = Character.compare(array[middle], key);
            if (order == 0) {
                return middle;
            }
            from = order < 0 ? middle + 1 : from;
            to = order < 0 ? to : middle;
        }
        return ~from;
    }

    public static void fill(short[] array, short value) {
        fill(array, 0, array.length, value);
    }

    public static void fill(short[] array, int from, int to, short value) {
        checkRange(array.length, from, to);
        for (int i = from; i < to; i++) {
            array[i] = value;
        }
    }

    public static short[] copyOf(short[] array, int length) {
        return copyInto(new short[length], length, array, array.length, 0);
    }

    public static short[] copyOfRange(short[] array, int from, int to) {
        return copyInto(new short[rangeLength(from, to)], to - from, array, array.length, from);
    }

    public static boolean equals(short[] a, short[] b) {
        if (a == null || b == null || a.length != b.length) {
            return a == b;
        }
        for (int i = 0; i < a.length; i++) {
            if (a[i] != b[i]) {
                return false;
            }
        }
        return true;
    }

    public static int hashCode(short[] array) {
        int hash = array == null ? 0 : 1;
        for (int i = 0; array != null && i < array.length; i++) {
            hash = 31 * hash + Short.hashCode(array[i]);
        }
        return hash;
    }

    public static String toString(short[] array) {
        return describe(array, false);
    }

    public static void sort(short[] array) {
        sort(array, 0, array.length);
    }

    public static void sort(short[] array, int from, int to) {
        checkRange(array.length, from, to);
        long[] keys = new long[to - from];
        for (int i = 0; i < keys.length; i++) {
            keys[i] = array[from + i];
        }
        sort(keys);
        for (int i = 0; i < keys.length; i++) {
            array[from + i] = (short) keys[i];
        }
    }

    public static void fill(int[] array, int value) {
        fill(array, 0, array.length, value);
    }

    public static void fill(int[] array, int from, int to, int value) {
        checkRange(array.length, from, to);
        for (int i = from; i < to; i++) {
            array[i] = value;
        }
    }

    public static int[] copyOf(int[] array, int length) {
        return copyInto(new int[length], length, array, array.length, 0);
    }

    public static int[] copyOfRange(int[] array, int from, int to) {
        return copyInto(new int[rangeLength(from, to)], to - from, array, array.length, from);
    }

    public static boolean equals(int[] a, int[] b) {
        if (a == null || b == null || a.length != b.length) {
            return a == b;
        }
        for (int i = 0; i < a.length; i++) {
            if (a[i] != b[i]) {
                return false;
            }
        }
        return true;
    }

    public static int hashCode(int[] array) {
        int hash = array == null ? 0 : 1;
        for (int i = 0; array != null && i < array.length; i++) {
            hash = 31 * hash + Integer.hashCode(array[i]);
        }
        return hash;
    }

    public static String toString(int[] array) {
        return describe(array, false);
    }

    public static void sort(int[] array) {
        sort(array, 0, array.length);
    }

    public static void sort(int[] array, int from, int to) {
        checkRange(array.length, from, to);
        long[] keys = new long[to - from];
        for (int i = 0; i < keys.length; i++) {
            keys[i] = array[from + i];
        }
        sort(keys);
        for (int i = 0; i < keys.length; i++) {
            array[from + i] = (int) keys[i];
        }
    }

    public static int binarySearch(int[] array, int key) {
        return binarySearch(array, 0, array.length, key);
    }

    public static int binarySearch(int[] array, int from, int to, int key) {
        checkRange(array.length, from, to);
        while (from < to) {
            int middle = from + to - 1 >>> 1;
            int order = Integer.compare(array[middle], key);
            if (order == 0) {
                return middle;
            }
            from = order < 0 ? middle + 1 : from;
            to = order < 0 ? to : middle;
        }
        return ~from;
    }

    public static void fill(long[] array, long value) {
        fill(array, 0, array.length, value);
    }

    public static void fill(long[] array, int from, int to, long value) {
        checkRange(array.length, from, to);
        for (int i = from; i < to; i++) {
            array[i] = value;
        }
    }

    public static long[] copyOf(long[] array, int length) {
        return copyInto(new long[length], length, array, array.length, 0);
    }

    public static long[] copyOfRange(long[] array, int from, int to) {
        return copyInto(new long[rangeLength(from, to)], to - from, array, array.length, from);
    }

    public static boolean equals(long[] a, long[] b) {
        if (a == null || b == null || a.length != b.length) {
            return a == b;
        }
        for (int i = 0; i < a.length; i++) {
            if (a[i] != b[i]) {
                return false;
            }
        }
        return true;
    }

    public static int hashCode(long[] array) {
        int hash = array == null ? 0 : 1;
        for (int i = 0; array != null && i < array.length; i++) {
            hash = 31 * hash + Long.hashCode(array[i]);
        }
        return hash;
    }

    public static String toString(long[] array) {
        return describe(array, false);
    }

    public static void sort(long[] array) {
        sort(array, 0, array.length);
    }

    public static void sort(long[] array, int from, int to) {
        checkRange(array.length, from, to);
        Sorting.sort(array, from, to);
    }

    public static int binarySearch(long[] array, long key) {
        return binarySearch(array, 0, array.length, key);
    }

    public static int binarySearch(long[] array, int from, int to, long key) {
        checkRange(array.length, from, to);
        while (from < to) {
            int middle = from + to - 1 >>> 1;
            int order = Long.compare(array[middle], key);
            if (order == 0) {
                return middle;
            }
            from = order < 0 ? middle + 1 : from;
            to = order < 0 ? to : middle;
        }
        return ~from;
    }

    public static void fill(float[] array, float value) {
        fill(array, 0, array.length, value);
    }

    public static void fill(float[] array, int from, int to, float value) {
        checkRange(array.length, from, to);
        for (int i = from; i < to; i++) {
            array[i] = value;
        }
    }

    public static float[] copyOf(float[] array, int length) {
        return copyInto(new float[length], length, array, array.length, 0);
    }

    public static float[] copyOfRange(float[] array, int from, int to) {
        return copyInto(new float[rangeLength(from, to)], to - from, array, array.length, from);
    }

    public static boolean equals(float[] a, float[] b) {
        if (a == null || b == null || a.length != b.length) {
            return a == b;
        }
        for (int i = 0; i < a.length; i++) {
            if (Float.compare(a[i], b[i]) != 0) {
                return false;
            }
        }
        return true;
    }

    public static int hashCode(float[] array) {
        int hash = array == null ? 0 : 1;
        for (int i = 0; array != null && i < array.length; i++) {
            hash = 31 * hash + Float.hashCode(array[i]);
        }
        return hash;
    }

    public static String toString(float[] array) {
        return describe(array, false);
    }

    public static void sort(float[] array) {
        sort(array, 0, array.length);
    }

    public static void sort(float[] array, int from, int to) {
        checkRange(array.length, from, to);
        long[] keys = new long[to - from];
        for (int i = 0; i < keys.length; i++) {
            keys[i] = Sorting.key(array[from + i]);
        }
        sort(keys);
        for (int i = 0; i < keys.length; i++) {
            array[from + i] = (float) Sorting.value(keys[i]);
        }
    }

    public static void fill(double[] array, double value) {
        fill(array, 0, array.length, value);
    }

    public static void fill(double[] array, int from, int to, double value) {
        checkRange(array.length, from, to);
        for (int i = from; i < to; i++) {
            array[i] = value;
        }
    }

    public static double[] copyOf(double[] array, int length) {
        return copyInto(new double[length], length, array, array.length, 0);
    }

    public static double[] copyOfRange(double[] array, int from, int to) {
        return copyInto(new double[rangeLength(from, to)], to - from, array, array.length, from);
    }

    public static boolean equals(double[] a, double[] b) {
        if (a == null || b == null || a.length != b.length) {
            return a == b;
        }
        for (int i = 0; i < a.length; i++) {
            if (Double.compare(a[i], b[i]) != 0) {
                return false;
            }
        }
        return true;
    }

    public static int hashCode(double[] array) {
        int hash = array == null ? 0 : 1;
        for (int i = 0; array != null && i < array.length; i++) {
            hash = 31 * hash + Double.hashCode(array[i]);
        }
        return hash;
    }

    public static String toString(double[] array) {
        return describe(array, false);
    }

    public static void sort(double[] array) {
        sort(array, 0, array.length);
    }

    public static void sort(double[] array, int from, int to) {
        checkRange(array.length, from, to);
        long[] keys = new long[to - from];
        for (int i = 0; i < keys.length; i++) {
            keys[i] = Sorting.key(array[from + i]);
        }
        sort(keys);
        for (int i = 0; i < keys.length; i++) {
            array[from + i] = Sorting.value(keys[i]);
        }
    }

    public static int binarySearch(double[] array, double key) {
        return binarySearch(array, 0, array.length, key);
    }

    public static int binarySearch(double[] array, int from, int to, double key) {
        checkRange(array.length, from, to);
        while (from < to) {
            int middle = from + to - 1 >>> 1;
            int order = Double.compare(array[middle], key);
            if (order == 0) {
                return middle;
            }
            from = order < 0 ? middle + 1 : from;
            to = order < 0 ? to : middle;
        }
        return ~from;
    }

    public static void fill(Object[] array, Object value) {
        fill(array, 0, array.length, value);
    }

    public static void fill(Object[] array, int from, int to, Object value) {
        checkRange(array.length, from, to);
        for (int i = from; i < to; i++) {
            array[i] = value;
        }
    }

    @SuppressWarnings("unchecked")
    public static <T> T[] copyOf(T[] array, int length) {
        return copyInto((T[]) Array.newInstance(array.getClass().getComponentType(), length), length, array, array.length, 0);
    }

    @SuppressWarnings("unchecked")
    public static <T> T[] copyOfRange(T[] array, int from, int to) {
        T[] copy = (T[]) Array.newInstance(array.getClass().getComponentType(), rangeLength(from, to));
        return copyInto(copy, copy.length, array, array.length, from);
    }

    public static boolean equals(Object[] a, Object[] b) {
        if (a == null || b == null || a.length != b.length) {
            return a == b;
        }
        for (int i = 0; i < a.length; i++) {
            if (!Objects.equals(a[i], b[i])) {
                return false;
            }
        }
        return true;
    }

    public static int hashCode(Object[] array) {
        int hash = array == null ? 0 : 1;
        for (int i = 0; array != null && i < array.length; i++) {
            hash = 31 * hash + Objects.hashCode(array[i]);
        }
        return hash;
    }

    public static String toString(Object[] array) {
        return describe(array, false);
    }

    public static void sort(Object[] array) {
        sort(array, 0, array.length, null);
    }

    public static void sort(Object[] array, int from, int to) {
        sort(array, from, to, null);
    }

    public static <T> void sort(T[] array, Comparator<? super T> order) {
        sort(array, 0, array.length, order);
    }

    public static <T> void sort(T[] array, int from, int to, Comparator<? super T> order) {
        checkRange(array.length, from, to);
        Sorting.mergeSort(array, array.clone(), from, to, order);
    }

    public static int binarySearch(Object[] array, Object key) {
        return binarySearch(array, 0, array.length, key);
    }

    public static int binarySearch(Object[] array, int from, int to, Object key) {
        checkRange(array.length, from, to);
        while (from < to) {
            int middle = from + to - 1 >>> 1;
            int order = Sorting.compare(array[middle], key, null);
            if (order == 0) {
                return middle;
            }
            from = order < 0 ? middle + 1 : from;
            to = order < 0 ? to : middle;
        }
        return ~from;
    }

    public static String deepToString(Object[] array) {
        return describe(array, true);
    }

    public static boolean deepEquals(Object[] a, Object[] b) {
        return same(a, b);
    }

    public static int deepHashCode(Object[] array) {
        return deepHash(array);
    }

    private static boolean isArray(Object value) {
        return value != null && value.getClass().isArray();
    }

    private static String describe(Object array, boolean deep) {
        if (array == null) {
            return "null";
        }
        StringBuilder text = new StringBuilder("[");
        for (int i = 0; i < Array.getLength(array); i++) {
            Object element = Array.get(array, i);
            if (deep && isArray(element)) {
                element = element == array ? "[...]" : describe(element, true);
            }
            text.append(i == 0 ? "" : ", ").append(element);
        }
        return text.append(']').toString();
    }

    private static boolean same(Object a, Object b) {
        if (a == b || !isArray(a) || !isArray(b)) {
            return Objects.equals(a, b);
        }
        boolean same = Array.getLength(a) == Array.getLength(b)
                && (a.getClass() == b.getClass() || (a instanceof Object[] && b instanceof Object[]));
        for (int i = 0; same && i < Array.getLength(a); i++) {
            same = same(Array.get(a, i), Array.get(b, i));
        }
        return same;
    }

    private static int deepHash(Object value) {
        if (!isArray(value)) {
            return Objects.hashCode(value);
        }
        int hash = 1;
        for (int i = 0; i < Array.getLength(value); i++) {
            hash = 31 * hash + deepHash(Array.get(value, i));
        }
        return hash;
    }
}
