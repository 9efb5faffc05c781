package java.lang.reflect;

/** Makes and reads arrays whose type is known only at run time. */
public final class Array {
    private Array() {}

    public static native Object newInstance(Class<?> component, int length);

    public static Object newInstance(Class<?> component, int... lengths) {
        if (lengths.length == 0) {
            throw new IllegalArgumentException("Empty dimensions array");
        }
        for (int i = lengths.length - 1; i > 0; i--) {
            if (lengths[i] < 0) {
                throw new NegativeArraySizeException(Integer.toString(lengths[i]));
            }
            component = component.arrayType();
        }
        return nest(component, lengths, 0);
    }

    private static Object nest(Class<?> component, int[] lengths, int depth) {
        Object array = newInstance(component, lengths[depth]);
        for (int i = 0; depth + 1 < lengths.length && i < lengths[depth]; i++) {
            ((Object[]) array)[i] = nest(component.getComponentType(), lengths, depth + 1);
        }
        return array;
    }

    public static native int getLength(Object array);

    public static Object get(Object array, int index) {
        if (array instanceof boolean[] elements) {
            return elements[index];
        }
        if (array instanceof byte[] elements) {
            return elements[index];
        }
        if (array instanceof char[] elements) {
            return elements[index];
        }
        if (array instanceof short[] elements) {
            return elements[index];
        }
        if (array instanceof int[] elements) {
            return elements[index];
        }
        if (array instanceof long[] elements) {
            return elements[index];
        }
        if (array instanceof float[] elements) {
            return elements[index];
        }
        if (array instanceof double[] elements) {
            return elements[index];
        }
        return ((Object[]) array)[index];
    }
}
