package java.lang.reflect;

import jdk.internal.reflect.Boxes;
import jdk.internal.reflect.Raw;

/** Makes and reads arrays whose type is known only at run time. */
public final class Array {
    private Array() {}

    public static native Object newInstance(Class<?> component, int length);

    public static Object newInstance(Class<?> component, int... lengths) {
        // This is how DEX makes `new int[rows][columns]`, and is short enough for the compiler to inline.
        if (lengths.length != 2 || lengths[1] < 0) {
            return newNested(component, lengths.clone());
        }
        int columns = lengths[1];
        Object[] rows = (Object[]) newInstance(component.arrayType(), lengths[0]);
        for (int i = 0; i < rows.length; i++) {
            rows[i] = newInstance(component, columns);
        }
        return rows;
    }

    private static Object newNested(Class<?> component, int[] lengths) {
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

    public static int getLength(Object array) {
        if (array == null || !array.getClass().isArray()) {
            Raw.rarely();
            throw array == null ? new NullPointerException() : new IllegalArgumentException("Argument is not an array");
        }
        return Raw.arrayLength(array);
    }

    public static Object get(Object array, int index) {
        if (array instanceof Object[] elements) {
            return elements[index];
        }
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
        getLength(array);
        return ((double[]) array)[index];
    }

    public static void set(Object array, int index, Object value) {
        getLength(array);
        Class<?> component = array.getClass().getComponentType();
        Object element = Boxes.widen(value, component);
        if (element == Boxes.MISMATCH) {
            throw new IllegalArgumentException(component.isPrimitive() ? "argument type mismatch" : "array element type mismatch");
        }
        if (array instanceof boolean[] elements) {
            elements[index] = (Boolean) element;
        } else if (array instanceof byte[] elements) {
            elements[index] = (Byte) element;
        } else if (array instanceof char[] elements) {
            elements[index] = (Character) element;
        } else if (array instanceof short[] elements) {
            elements[index] = (Short) element;
        } else if (array instanceof int[] elements) {
            elements[index] = (Integer) element;
        } else if (array instanceof long[] elements) {
            elements[index] = (Long) element;
        } else if (array instanceof float[] elements) {
            elements[index] = (Float) element;
        } else if (array instanceof double[] elements) {
            elements[index] = (Double) element;
        } else {
            ((Object[]) array)[index] = element;
        }
    }

    private static Object primitives(Object array) {
        if (array instanceof Object[]) {
            throw new IllegalArgumentException("Argument is not an array of primitive type");
        }
        return array;
    }

    public static boolean getBoolean(Object array, int index) {
        return (Boolean) Boxes.widenOrThrow(get(primitives(array), index), boolean.class);
    }

    public static void setBoolean(Object array, int index, boolean value) {
        set(primitives(array), index, value);
    }

    public static byte getByte(Object array, int index) {
        return (Byte) Boxes.widenOrThrow(get(primitives(array), index), byte.class);
    }

    public static void setByte(Object array, int index, byte value) {
        set(primitives(array), index, value);
    }

    public static char getChar(Object array, int index) {
        return (Character) Boxes.widenOrThrow(get(primitives(array), index), char.class);
    }

    public static void setChar(Object array, int index, char value) {
        set(primitives(array), index, value);
    }

    public static short getShort(Object array, int index) {
        return (Short) Boxes.widenOrThrow(get(primitives(array), index), short.class);
    }

    public static void setShort(Object array, int index, short value) {
        set(primitives(array), index, value);
    }

    public static int getInt(Object array, int index) {
        return (Integer) Boxes.widenOrThrow(get(primitives(array), index), int.class);
    }

    public static void setInt(Object array, int index, int value) {
        set(primitives(array), index, value);
    }

    public static long getLong(Object array, int index) {
        return (Long) Boxes.widenOrThrow(get(primitives(array), index), long.class);
    }

    public static void setLong(Object array, int index, long value) {
        set(primitives(array), index, value);
    }

    public static float getFloat(Object array, int index) {
        return (Float) Boxes.widenOrThrow(get(primitives(array), index), float.class);
    }

    public static void setFloat(Object array, int index, float value) {
        set(primitives(array), index, value);
    }

    public static double getDouble(Object array, int index) {
        return (Double) Boxes.widenOrThrow(get(primitives(array), index), double.class);
    }

    public static void setDouble(Object array, int index, double value) {
        set(primitives(array), index, value);
    }
}
