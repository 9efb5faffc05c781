package jdk.internal.misc;

import static jdk.internal.reflect.Raw.ARRAY_DATA;
import static jdk.internal.reflect.Raw.MEMORY;

import jdk.internal.reflect.Boxes;
import jdk.internal.reflect.Raw;

/**
 * The accesses of {@code sun.misc.Unsafe}. Elements of arrays are checked here. A field is checked by a native the first
 * time, which notes its verdict where {@link Raw#fieldAt} finds it. The natives throw for whatever is wrong.
 */
public final class Checked {
    // What `fieldAt` gives for a primitive is its size, plus this if it may only be read.
    private static final int READ_ONLY = 16;
    /** What it gives for a reference that has only been read. Anything greater is the number of the field's type. */
    private static final int REFERENCE = 32;

    private Checked() {}

    /** The compiler makes it one comparison. */
    private static boolean isWithin(long offset, int size, long bytes) {
        return offset >= ARRAY_DATA && offset <= bytes + (ARRAY_DATA - size);
    }

    /** The bytes in an array of primitives; 0 for anything else. */
    private static long bytesOf(Object base) {
        return base instanceof int[] array ? 4L * array.length
                : base instanceof long[] array ? 8L * array.length
                : base instanceof short[] array ? 2L * array.length
                : base instanceof char[] array ? 2L * array.length
                : base instanceof double[] array ? 8L * array.length
                : base instanceof float[] array ? 4L * array.length
                : base instanceof byte[] array ? array.length
                : base instanceof boolean[] array ? array.length : 0;
    }

    /** The bits of a primitive, whose type is given by its letter. */
    public static long read(Object base, long offset, char letter) {
        int size = Boxes.size(letter);
        if (base instanceof byte[] bytes) {
            if (isWithin(offset, size, bytes.length)) {
                return MEMORY.read(bytes, offset, size);
            }
        } else if (base == null) {
            return load(null, offset, letter);
        } else if ((Raw.fieldAt(base, offset) & ~READ_ONLY) == size || isWithin(offset, size, bytesOf(base))) {
            return MEMORY.read(base, offset, size);
        }
        Raw.rarely();
        return load(base, offset, letter);
    }

    public static void write(Object base, long offset, long bits, char letter) {
        int size = Boxes.size(letter);
        if (base instanceof byte[] bytes) {
            if (isWithin(offset, size, bytes.length)) {
                MEMORY.write(bytes, offset, size, bits);
                return;
            }
        } else if (base == null) {
            store(null, offset, bits, letter);
            return;
        } else if (Raw.fieldAt(base, offset) == size || isWithin(offset, size, bytesOf(base))) {
            MEMORY.write(base, offset, size, bits);
            return;
        }
        Raw.rarely();
        store(base, offset, bits, letter);
    }

    /** Whether an atomic access of a primitive needs no native. */
    public static boolean mayUpdate(Object base, long offset, int size) {
        if (Raw.fieldAt(base, offset) == size || (offset & size - 1) == 0 && isWithin(offset, size, bytesOf(base))) {
            return true;
        }
        Raw.rarely();
        return false;
    }

    private static boolean isElement(Object[] array, long offset) {
        return (offset & 3) == 0 && isWithin(offset, 4, 4L * array.length);
    }

    public static Object readReference(Object base, long offset) {
        if (base instanceof Object[] array ? isElement(array, offset) : Raw.fieldAt(base, offset) >= REFERENCE) {
            return MEMORY.getReference(base, offset);
        }
        Raw.rarely();
        return loadReference(base, offset);
    }

    private static boolean fits(int field, Object value) {
        return value == null ? field >= REFERENCE : field > REFERENCE && Raw.isInstance(value, field);
    }

    /** Whether storing this reference needs no native. */
    public static boolean mayStore(Object base, long offset, Object value) {
        if (base instanceof Object[] array ? isElement(array, offset) && Raw.canStore(array, value) : fits(Raw.fieldAt(base, offset), value)) {
            return true;
        }
        Raw.rarely();
        return false;
    }

    public static void writeReference(Object base, long offset, Object value) {
        if (mayStore(base, offset, value)) {
            MEMORY.putReference(base, offset, value);
        } else {
            storeReference(base, offset, value);
        }
    }

    /** Returns false, with nothing changed, if a range is wrong. */
    public static native boolean tryCopy(Object source, long from, Object target, long to, long bytes);

    /** Throws if one is. */
    public static native void copy(Object source, long from, Object target, long to, long bytes);

    // The compiler knows these two when the base is null.

    private static native long load(Object base, long offset, char letter);

    private static native void store(Object base, long offset, long bits, char letter);

    private static native Object loadReference(Object base, long offset);

    private static native void storeReference(Object base, long offset, Object value);

    public static native boolean swapInt(Object base, long offset, int expected, int value);

    public static native boolean swapLong(Object base, long offset, long expected, long value);

    public static native boolean swapReference(Object base, long offset, Object expected, Object value);
}
