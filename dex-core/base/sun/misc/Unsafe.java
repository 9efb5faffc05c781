package sun.misc;

import static jdk.internal.reflect.Raw.MEMORY;

import java.lang.reflect.Field;
import java.nio.ByteBuffer;
import jdk.internal.misc.Checked;

/**
 * Access by offset, for applications. Unlike the JDK's and Android's, it checks every access, so a wrong offset or type
 * is an exception. {@link Checked} makes the accesses that are plainly right, and leaves the others to natives.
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
        return (byte) Checked.read(base, offset, 'Z') != 0;
    }

    public boolean getBooleanVolatile(Object base, long offset) {
        boolean value = getBoolean(base, offset);
        loadFence();
        return value;
    }

    public void putBoolean(Object base, long offset, boolean value) {
        Checked.write(base, offset, value ? 1 : 0, 'Z');
    }

    public void putBooleanVolatile(Object base, long offset, boolean value) {
        storeFence();
        putBoolean(base, offset, value);
        fullFence();
    }

    public byte getByte(Object base, long offset) {
        return (byte) Checked.read(base, offset, 'B');
    }

    public byte getByteVolatile(Object base, long offset) {
        byte value = getByte(base, offset);
        loadFence();
        return value;
    }

    public byte getByte(long address) {
        return getByte(null, address);
    }

    public void putByte(Object base, long offset, byte value) {
        Checked.write(base, offset, value, 'B');
    }

    public void putByteVolatile(Object base, long offset, byte value) {
        storeFence();
        putByte(base, offset, value);
        fullFence();
    }

    public void putByte(long address, byte value) {
        putByte(null, address, value);
    }

    public char getChar(Object base, long offset) {
        return (char) Checked.read(base, offset, 'C');
    }

    public char getCharVolatile(Object base, long offset) {
        char value = getChar(base, offset);
        loadFence();
        return value;
    }

    public char getChar(long address) {
        return getChar(null, address);
    }

    public void putChar(Object base, long offset, char value) {
        Checked.write(base, offset, value, 'C');
    }

    public void putCharVolatile(Object base, long offset, char value) {
        storeFence();
        putChar(base, offset, value);
        fullFence();
    }

    public void putChar(long address, char value) {
        putChar(null, address, value);
    }

    public short getShort(Object base, long offset) {
        return (short) Checked.read(base, offset, 'S');
    }

    public short getShortVolatile(Object base, long offset) {
        short value = getShort(base, offset);
        loadFence();
        return value;
    }

    public short getShort(long address) {
        return getShort(null, address);
    }

    public void putShort(Object base, long offset, short value) {
        Checked.write(base, offset, value, 'S');
    }

    public void putShortVolatile(Object base, long offset, short value) {
        storeFence();
        putShort(base, offset, value);
        fullFence();
    }

    public void putShort(long address, short value) {
        putShort(null, address, value);
    }

    public int getInt(Object base, long offset) {
        return (int) Checked.read(base, offset, 'I');
    }

    public int getIntVolatile(Object base, long offset) {
        int value = getInt(base, offset);
        loadFence();
        return value;
    }

    public int getInt(long address) {
        return getInt(null, address);
    }

    public void putInt(Object base, long offset, int value) {
        Checked.write(base, offset, value, 'I');
    }

    public void putIntVolatile(Object base, long offset, int value) {
        storeFence();
        putInt(base, offset, value);
        fullFence();
    }

    public void putInt(long address, int value) {
        putInt(null, address, value);
    }

    public long getLong(Object base, long offset) {
        return Checked.read(base, offset, 'J');
    }

    public long getLongVolatile(Object base, long offset) {
        long value = getLong(base, offset);
        loadFence();
        return value;
    }

    public long getLong(long address) {
        return getLong(null, address);
    }

    public void putLong(Object base, long offset, long value) {
        Checked.write(base, offset, value, 'J');
    }

    public void putLongVolatile(Object base, long offset, long value) {
        storeFence();
        putLong(base, offset, value);
        fullFence();
    }

    public void putLong(long address, long value) {
        putLong(null, address, value);
    }

    public float getFloat(Object base, long offset) {
        return Float.intBitsToFloat((int) Checked.read(base, offset, 'F'));
    }

    public float getFloatVolatile(Object base, long offset) {
        float value = getFloat(base, offset);
        loadFence();
        return value;
    }

    public float getFloat(long address) {
        return getFloat(null, address);
    }

    public void putFloat(Object base, long offset, float value) {
        Checked.write(base, offset, Float.floatToRawIntBits(value), 'F');
    }

    public void putFloatVolatile(Object base, long offset, float value) {
        storeFence();
        putFloat(base, offset, value);
        fullFence();
    }

    public void putFloat(long address, float value) {
        putFloat(null, address, value);
    }

    public double getDouble(Object base, long offset) {
        return Double.longBitsToDouble(Checked.read(base, offset, 'D'));
    }

    public double getDoubleVolatile(Object base, long offset) {
        double value = getDouble(base, offset);
        loadFence();
        return value;
    }

    public double getDouble(long address) {
        return getDouble(null, address);
    }

    public void putDouble(Object base, long offset, double value) {
        Checked.write(base, offset, Double.doubleToRawLongBits(value), 'D');
    }

    public void putDoubleVolatile(Object base, long offset, double value) {
        storeFence();
        putDouble(base, offset, value);
        fullFence();
    }

    public void putDouble(long address, double value) {
        putDouble(null, address, value);
    }

    public Object getObject(Object base, long offset) {
        return Checked.readReference(base, offset);
    }

    public Object getObjectVolatile(Object base, long offset) {
        Object value = getObject(base, offset);
        loadFence();
        return value;
    }

    public void putObject(Object base, long offset, Object value) {
        Checked.writeReference(base, offset, value);
    }

    public void putObjectVolatile(Object base, long offset, Object value) {
        storeFence();
        putObject(base, offset, value);
        fullFence();
    }

    public boolean compareAndSwapInt(Object base, long offset, int expected, int value) {
        if (Checked.mayUpdate(base, offset, 4)) {
            return MEMORY.compareAndExchangeInt(base, offset, expected, value) == expected;
        }
        return Checked.swapInt(base, offset, expected, value);
    }

    public boolean compareAndSwapLong(Object base, long offset, long expected, long value) {
        if (Checked.mayUpdate(base, offset, 8)) {
            return MEMORY.compareAndExchangeLong(base, offset, expected, value) == expected;
        }
        return Checked.swapLong(base, offset, expected, value);
    }

    public boolean compareAndSwapObject(Object base, long offset, Object expected, Object value) {
        if (Checked.mayStore(base, offset, value)) {
            return MEMORY.compareAndExchangeReference(base, offset, expected, value) == expected;
        }
        return Checked.swapReference(base, offset, expected, value);
    }

    public void putOrderedInt(Object base, long offset, int value) {
        storeFence();
        putInt(base, offset, value);
    }

    public int getAndSetInt(Object base, long offset, int value) {
        int old;
        do {
            old = getIntVolatile(base, offset);
        } while (!compareAndSwapInt(base, offset, old, value));
        return old;
    }

    public int getAndAddInt(Object base, long offset, int value) {
        if (Checked.mayUpdate(base, offset, 4)) {
            return MEMORY.getAndAddInt(base, offset, value);
        }
        int old;
        do {
            old = getIntVolatile(base, offset);
        } while (!compareAndSwapInt(base, offset, old, old + value));
        return old;
    }

    public void putOrderedLong(Object base, long offset, long value) {
        storeFence();
        putLong(base, offset, value);
    }

    public long getAndSetLong(Object base, long offset, long value) {
        long old;
        do {
            old = getLongVolatile(base, offset);
        } while (!compareAndSwapLong(base, offset, old, value));
        return old;
    }

    public long getAndAddLong(Object base, long offset, long value) {
        if (Checked.mayUpdate(base, offset, 8)) {
            return MEMORY.getAndAddLong(base, offset, value);
        }
        long old;
        do {
            old = getLongVolatile(base, offset);
        } while (!compareAndSwapLong(base, offset, old, old + value));
        return old;
    }

    public void putOrderedObject(Object base, long offset, Object value) {
        storeFence();
        putObject(base, offset, value);
    }

    public Object getAndSetObject(Object base, long offset, Object value) {
        Object old;
        do {
            old = getObjectVolatile(base, offset);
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
        MEMORY.loadFence();
    }

    public void storeFence() {
        MEMORY.storeFence();
    }

    public void fullFence() {
        MEMORY.fullFence();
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

    public void copyMemory(Object source, long from, Object target, long to, long bytes) {
        if (!Checked.tryCopy(source, from, target, to, bytes)) {
            Checked.copy(source, from, target, to, bytes);
        }
    }

    /** Leaves the memory to the collector, because the buffer could still be used to reach it. */
    public void invokeCleaner(ByteBuffer buffer) {
        if (!buffer.isDirect()) {
            throw new IllegalArgumentException("buffer is non-direct");
        }
    }

    public native long objectFieldOffset(Field field);

    public native long staticFieldOffset(Field field);

    public native int arrayBaseOffset(Class<?> arrayClass);

    public native int arrayIndexScale(Class<?> arrayClass);

    public native Object allocateInstance(Class<?> type) throws InstantiationException;

    public native void ensureClassInitialized(Class<?> type);

    public native boolean shouldBeInitialized(Class<?> type);

    public native void throwException(Throwable exception);

    public native void setMemory(Object base, long offset, long bytes, byte value);

    public native void park(boolean isDeadline, long time);

    public native void unpark(Object thread);

    private native long allocate(long bytes);

    private native long reallocate(long address, long bytes);

    private native void free(long address);
}
