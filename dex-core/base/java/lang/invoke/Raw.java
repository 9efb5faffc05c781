package java.lang.invoke;

/** Unchecked access to memory: an offset into an object, or with null an address. The compiler knows these methods. */
final class Raw {
    static final Raw MEMORY = new Raw();

    private Raw() {}

    native int arrayLength(Object array);

    native byte getByte(Object base, long at);

    native short getShort(Object base, long at);

    native int getInt(Object base, long at);

    native long getLong(Object base, long at);

    native Object getReference(Object base, long at);

    native void putByte(Object base, long at, byte value);

    native void putShort(Object base, long at, short value);

    native void putInt(Object base, long at, int value);

    native void putLong(Object base, long at, long value);

    native void putReference(Object base, long at, Object value);

    native int compareAndExchangeInt(Object base, long at, int expected, int value);

    native long compareAndExchangeLong(Object base, long at, long expected, long value);

    native Object compareAndExchangeReference(Object base, long at, Object expected, Object value);

    native void loadFence();

    native void storeFence();

    native void fullFence();
}
