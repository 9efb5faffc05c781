package java.lang.invoke;

import java.lang.reflect.Array;
import java.util.Iterator;
import jdk.internal.reflect.Raw;

/** What recipes, and the code that is written for them, call by name. No two methods here share one. */
final class Helpers {
    private Helpers() {}

    static void checkReceiver(Object receiver) {
        if (receiver == null) {
            Raw.rarely();
            throw new NullPointerException("null receiver");
        }
    }

    static void checkCast(Object value, Class<?> type) {
        type.cast(value);
    }

    static Object toBox(Object value, Class<?> type, boolean explicit) {
        return Conversions.convert(value, Object.class, type, explicit);
    }

    static void checkLength(Object array, int length) {
        if ((array == null && length == 0 ? 0 : Array.getLength(array)) != length) {
            Raw.rarely();
            throw new IllegalArgumentException("array is not of length " + length);
        }
    }

    // Handles.

    /** Null for a handle that has no code yet. */
    static Invoker invokerOf(MethodHandle handle) {
        Invoker invoker = handle.invoker;
        if (invoker == null) {
            Raw.rarely();
        }
        return invoker;
    }

    static Object runHandle(MethodHandle handle, Object[] args) throws Throwable {
        return handle.run(args);
    }

    static Object runBody(Steps.Body body, Object[] args) throws Throwable {
        return body.run(args);
    }

    static MethodHandle targetOf(CallSite site) {
        return site.target;
    }

    static MethodHandle exactly(MethodHandle handle, MethodType type) {
        if (handle.type != type) {
            Raw.rarely();
            throw new WrongMethodTypeException("Expected " + handle.type + " but was " + type);
        }
        return handle;
    }

    static MethodHandle asType(MethodHandle handle, MethodType type) {
        return handle.asType(type);
    }

    // Loops.

    static boolean isLess(int left, int right) {
        return left < right;
    }

    static int next(int counter) {
        return counter + 1;
    }

    static boolean hasNext(Iterator<?> elements) {
        return elements.hasNext();
    }

    static Object nextElement(Iterator<?> elements) {
        return elements.next();
    }

    // Variables.

    static MethodHandle access(VarHandle handle, VarHandle.AccessMode mode, MethodType type, boolean isExact) {
        return isExact ? exactly(handle.toMethodHandle(mode), type) : handle.access(mode, type);
    }

    static long primitive(VarHandle handle, int operation, Object base, int index, long first, long second) {
        return handle.primitive(operation, base, index, first, second);
    }

    static Object reference(VarHandle handle, int operation, Object base, int index, Object first, Object second) {
        return handle.reference(operation, base, index, first, second);
    }

    static boolean isSame(Object left, Object right) {
        return left == right;
    }

    static long bitsOfFloat(float value) {
        return Float.floatToRawIntBits(value);
    }

    static long bitsOfDouble(double value) {
        return Double.doubleToRawLongBits(value);
    }

    static float floatOfBits(long bits) {
        return Float.intBitsToFloat((int) bits);
    }

    static double doubleOfBits(long bits) {
        return Double.longBitsToDouble(bits);
    }
}
