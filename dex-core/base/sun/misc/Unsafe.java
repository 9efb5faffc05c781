package sun.misc;

import java.lang.reflect.Field;
import java.nio.ByteBuffer;

/**
 * Access by offset, for applications. Unlike the JDK's and Android's, it checks every access, so a wrong offset or type
 * is an exception. Every access is volatile.
 */
public final class Unsafe {
    public static final int INVALID_FIELD_OFFSET = -1;
    public static final int ADDRESS_SIZE = 8;
    public static final int ARRAY_BOOLEAN_BASE_OFFSET = 16;
    public static final int ARRAY_BOOLEAN_INDEX_SCALE = 1;
    public static final int ARRAY_BYTE_BASE_OFFSET = 16;
    public static final int ARRAY_BYTE_INDEX_SCALE = 1;
    public static final int ARRAY_CHAR_BASE_OFFSET = 16;
    public static final int ARRAY_CHAR_INDEX_SCALE = 2;
    public static final int ARRAY_SHORT_BASE_OFFSET = 16;
    public static final int ARRAY_SHORT_INDEX_SCALE = 2;
    public static final int ARRAY_INT_BASE_OFFSET = 16;
    public static final int ARRAY_INT_INDEX_SCALE = 4;
    public static final int ARRAY_LONG_BASE_OFFSET = 16;
    public static final int ARRAY_LONG_INDEX_SCALE = 8;
    public static final int ARRAY_FLOAT_BASE_OFFSET = 16;
    public static final int ARRAY_FLOAT_INDEX_SCALE = 4;
    public static final int ARRAY_DOUBLE_BASE_OFFSET = 16;
    public static final int ARRAY_DOUBLE_INDEX_SCALE = 8;
    public static final int ARRAY_OBJECT_BASE_OFFSET = 16;
    public static final int ARRAY_OBJECT_INDEX_SCALE = 4;

    // Programs find the instance by reflection, under OpenJDK's name or Android's.
    private static final Unsafe theUnsafe = new Unsafe();
    private static final Unsafe THE_ONE = theUnsafe;

    private Unsafe() {}

    public static Unsafe getUnsafe() {
        throw new SecurityException("Unsafe");
    }

    public boolean getBoolean(Object base, long offset) {
        return (byte) load(base, offset, 'Z') != 0;
    }

    public boolean getBooleanVolatile(Object base, long offset) {
        return getBoolean(base, offset);
    }

    public void putBoolean(Object base, long offset, boolean value) {
        store(base, offset, value ? 1 : 0, 'Z');
    }

    public void putBooleanVolatile(Object base, long offset, boolean value) {
        putBoolean(base, offset, value);
    }

    public byte getByte(Object base, long offset) {
        return (byte) load(base, offset, 'B');
    }

    public byte getByteVolatile(Object base, long offset) {
        return getByte(base, offset);
    }

    public byte getByte(long address) {
        return getByte(null, address);
    }

    public void putByte(Object base, long offset, byte value) {
        store(base, offset, value, 'B');
    }

    public void putByteVolatile(Object base, long offset, byte value) {
        putByte(base, offset, value);
    }

    public void putByte(long address, byte value) {
        putByte(null, address, value);
    }

    public char getChar(Object base, long offset) {
        return (char) load(base, offset, 'C');
    }

    public char getCharVolatile(Object base, long offset) {
        return getChar(base, offset);
    }

    public char getChar(long address) {
        return getChar(null, address);
    }

    public void putChar(Object base, long offset, char value) {
        store(base, offset, value, 'C');
    }

    public void putCharVolatile(Object base, long offset, char value) {
        putChar(base, offset, value);
    }

    public void putChar(long address, char value) {
        putChar(null, address, value);
    }

    public short getShort(Object base, long offset) {
        return (short) load(base, offset, 'S');
    }

    public short getShortVolatile(Object base, long offset) {
        return getShort(base, offset);
    }

    public short getShort(long address) {
        return getShort(null, address);
    }

    public void putShort(Object base, long offset, short value) {
        store(base, offset, value, 'S');
    }

    public void putShortVolatile(Object base, long offset, short value) {
        putShort(base, offset, value);
    }

    public void putShort(long address, short value) {
        putShort(null, address, value);
    }

    public int getInt(Object base, long offset) {
        return (int) load(base, offset, 'I');
    }

    public int getIntVolatile(Object base, long offset) {
        return getInt(base, offset);
    }

    public int getInt(long address) {
        return getInt(null, address);
    }

    public void putInt(Object base, long offset, int value) {
        store(base, offset, value, 'I');
    }

    public void putIntVolatile(Object base, long offset, int value) {
        putInt(base, offset, value);
    }

    public void putInt(long address, int value) {
        putInt(null, address, value);
    }

    public long getLong(Object base, long offset) {
        return load(base, offset, 'J');
    }

    public long getLongVolatile(Object base, long offset) {
        return getLong(base, offset);
    }

    public long getLong(long address) {
        return getLong(null, address);
    }

    public void putLong(Object base, long offset, long value) {
        store(base, offset, value, 'J');
    }

    public void putLongVolatile(Object base, long offset, long value) {
        putLong(base, offset, value);
    }

    public void putLong(long address, long value) {
        putLong(null, address, value);
    }

    public float getFloat(Object base, long offset) {
        return Float.intBitsToFloat((int) load(base, offset, 'F'));
    }

    public float getFloatVolatile(Object base, long offset) {
        return getFloat(base, offset);
    }

    public float getFloat(long address) {
        return getFloat(null, address);
    }

    public void putFloat(Object base, long offset, float value) {
        store(base, offset, Float.floatToRawIntBits(value), 'F');
    }

    public void putFloatVolatile(Object base, long offset, float value) {
        putFloat(base, offset, value);
    }

    public void putFloat(long address, float value) {
        putFloat(null, address, value);
    }

    public double getDouble(Object base, long offset) {
        return Double.longBitsToDouble(load(base, offset, 'D'));
    }

    public double getDoubleVolatile(Object base, long offset) {
        return getDouble(base, offset);
    }

    public double getDouble(long address) {
        return getDouble(null, address);
    }

    public void putDouble(Object base, long offset, double value) {
        store(base, offset, Double.doubleToRawLongBits(value), 'D');
    }

    public void putDoubleVolatile(Object base, long offset, double value) {
        putDouble(base, offset, value);
    }

    public void putDouble(long address, double value) {
        putDouble(null, address, value);
    }

    public Object getObject(Object base, long offset) {
        return getObjectVolatile(base, offset);
    }

    public void putObject(Object base, long offset, Object value) {
        putObjectVolatile(base, offset, value);
    }

    public void putOrderedInt(Object base, long offset, int value) {
        putInt(base, offset, value);
    }

    public int getAndSetInt(Object base, long offset, int value) {
        int old;
        do {
            old = getInt(base, offset);
        } while (!compareAndSwapInt(base, offset, old, value));
        return old;
    }

    public int getAndAddInt(Object base, long offset, int value) {
        int old;
        do {
            old = getInt(base, offset);
        } while (!compareAndSwapInt(base, offset, old, old + value));
        return old;
    }

    public void putOrderedLong(Object base, long offset, long value) {
        putLong(base, offset, value);
    }

    public long getAndSetLong(Object base, long offset, long value) {
        long old;
        do {
            old = getLong(base, offset);
        } while (!compareAndSwapLong(base, offset, old, value));
        return old;
    }

    public long getAndAddLong(Object base, long offset, long value) {
        long old;
        do {
            old = getLong(base, offset);
        } while (!compareAndSwapLong(base, offset, old, old + value));
        return old;
    }

    public void putOrderedObject(Object base, long offset, Object value) {
        putObject(base, offset, value);
    }

    public Object getAndSetObject(Object base, long offset, Object value) {
        Object old;
        do {
            old = getObject(base, offset);
        } while (!compareAndSwapObject(base, offset, old, value));
        return old;
    }

    public long getAddress(long address) {
        return getLong(address);
    }

    public void putAddress(long address, long value) {
        putLong(address, value);
    }

    public int addressSize() {
        return ADDRESS_SIZE;
    }

    public int pageSize() {
        return jdk.internal.misc.Unsafe.getUnsafe().pageSize();
    }

    public void loadFence() {
        fullFence();
    }

    public void storeFence() {
        fullFence();
    }

    public Object staticFieldBase(Field field) {
        return field.getDeclaringClass();
    }

    public long allocateMemory(long bytes) {
        return bytes == 0 ? 0 : allocated(allocate(checkSize(bytes)), bytes);
    }

    public long reallocateMemory(long address, long bytes) {
        if (bytes == 0) {
            freeMemory(address);
            return 0;
        }
        return address == 0 ? allocateMemory(bytes) : allocated(reallocate(address, checkSize(bytes)), bytes);
    }

    public void freeMemory(long address) {
        if (address != 0) {
            free(address);
        }
    }

    private static long checkSize(long bytes) {
        if (bytes < 0) {
            throw new IllegalArgumentException("negative size: " + bytes);
        }
        return bytes;
    }

    private static long allocated(long address, long bytes) {
        if (address == 0) {
            throw new OutOfMemoryError("Unable to allocate " + bytes + " bytes");
        }
        return address;
    }

    public void setMemory(long address, long bytes, byte value) {
        setMemory(null, address, bytes, value);
    }

    public void copyMemory(long from, long to, long bytes) {
        copyMemory(null, from, null, to, bytes);
    }

    /** Leaves the memory to the collector, because the buffer could still be used to reach it. */
    public void invokeCleaner(ByteBuffer buffer) {
        if (!buffer.isDirect()) {
            throw new IllegalArgumentException("buffer is non-direct");
        }
    }

    public native Object getObjectVolatile(Object base, long offset);

    public native void putObjectVolatile(Object base, long offset, Object value);

    public native boolean compareAndSwapInt(Object base, long offset, int expected, int value);

    public native boolean compareAndSwapLong(Object base, long offset, long expected, long value);

    public native boolean compareAndSwapObject(Object base, long offset, Object expected, Object value);

    public native void fullFence();

    public native long objectFieldOffset(Field field);

    public native long staticFieldOffset(Field field);

    public native int arrayBaseOffset(Class<?> arrayClass);

    public native int arrayIndexScale(Class<?> arrayClass);

    public native Object allocateInstance(Class<?> type) throws InstantiationException;

    public native void ensureClassInitialized(Class<?> type);

    public native boolean shouldBeInitialized(Class<?> type);

    public native void throwException(Throwable exception);

    public native void setMemory(Object base, long offset, long bytes, byte value);

    public native void copyMemory(Object source, long from, Object target, long to, long bytes);

    public native void park(boolean isDeadline, long time);

    public native void unpark(Object thread);

    /** The bits of a primitive, whose type is given by its descriptor. */
    private native long load(Object base, long offset, char type);

    private native void store(Object base, long offset, long bits, char type);

    private native long allocate(long bytes);

    private native long reallocate(long address, long bytes);

    private native void free(long address);
}
