package jdk.internal.reflect;

/** Unchecked access to memory: an offset into an object, or with null an address. The compiler knows these methods. */
public final class Raw {
    public static final Raw MEMORY = new Raw();

    /** The offset of an array's first element. */
    public static final int ARRAY_DATA = 16;

    private Raw() {}

    /**
     * Marks a path that a warm program seldom takes, such as the first use of a member. The profile has seen it, because
     * all members share this code. The optimiser leaves it out, until one caller's own code has needed it.
     */
    public static void rarely() {}

    /** An object that has just been found to be an instance of a class, so that the compiler can tell what an offset names. */
    public static Object instance(Class<?> type, Object object) {
        return object;
    }

    public static native int arrayLength(Object array);

    /** Whether an array of references can hold an object. */
    public static native boolean canStore(Object array, Object value);

    /** What {@code sun.misc.Unsafe} has found at this offset into objects of this one's class; 0 if it has found nothing. */
    public static native int fieldAt(Object object, long offset);

    /** Whether an object is an instance of the class whose number {@link #fieldAt} has given. */
    public static native boolean isInstance(Object object, int type);

    /** The bits of a primitive of this many bytes, with the sign extended. */
    public long read(Object base, long at, int size) {
        return size == 4 ? getInt(base, at) : size == 8 ? getLong(base, at) : size == 2 ? getShort(base, at) : getByte(base, at);
    }

    public void write(Object base, long at, int size, long bits) {
        if (size == 4) {
            putInt(base, at, (int) bits);
        } else if (size == 8) {
            putLong(base, at, bits);
        } else if (size == 2) {
            putShort(base, at, (short) bits);
        } else {
            putByte(base, at, (byte) bits);
        }
    }

    public int getAndAddInt(Object base, long at, int added) {
        int found;
        do {
            found = getInt(base, at);
        } while (compareAndExchangeInt(base, at, found, found + added) != found);
        return found;
    }

    public long getAndAddLong(Object base, long at, long added) {
        long found;
        do {
            found = getLong(base, at);
        } while (compareAndExchangeLong(base, at, found, found + added) != found);
        return found;
    }

    public Object getAndSetReference(Object base, long at, Object value) {
        Object found;
        do {
            found = getReference(base, at);
        } while (compareAndExchangeReference(base, at, found, value) != found);
        return found;
    }

    /** Keeps later accesses of this class's behind earlier loads. Unlike a fence, it lets the compiler keep what it has loaded. */
    public void orderRawAccesses() {
        loadFence();
    }

    public native byte getByte(Object base, long at);

    public native short getShort(Object base, long at);

    public native int getInt(Object base, long at);

    public native long getLong(Object base, long at);

    public native Object getReference(Object base, long at);

    public native void putByte(Object base, long at, byte value);

    public native void putShort(Object base, long at, short value);

    public native void putInt(Object base, long at, int value);

    public native void putLong(Object base, long at, long value);

    public native void putReference(Object base, long at, Object value);

    public native int compareAndExchangeInt(Object base, long at, int expected, int value);

    public native long compareAndExchangeLong(Object base, long at, long expected, long value);

    public native Object compareAndExchangeReference(Object base, long at, Object expected, Object value);

    public native void loadFence();

    public native void storeFence();

    public native void fullFence();
}
