import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import sun.misc.Unsafe;

/**
 * Reaches the members and elements that programs also use directly, through Unsafe, reflection and handles. An offset
 * that is out of bounds is an exception in dexlift, and undefined in other VMs.
 */
final class Memory {
    private static final Unsafe UNSAFE;
    private static final long INTS_OFFSET;
    private static final long BYTES_OFFSET;
    private static final long VALUE_OFFSET;
    private static final long WIDE_OFFSET;
    private static final long NEXT_OFFSET;
    private static final VarHandle BYTES = MethodHandles.arrayElementVarHandle(byte[].class);
    private static final VarHandle INTS = MethodHandles.arrayElementVarHandle(int[].class);
    private static final VarHandle LONGS = MethodHandles.arrayElementVarHandle(long[].class);
    private static final VarHandle VALUE;
    private static final VarHandle NEXT;
    private static final Field VALUE_FIELD;
    private static final Method APPLY_METHOD;
    private static final Constructor<Twice> NEW_TWICE;
    private static final MethodHandle APPLY;
    private static final MethodHandle SET_WIDE;
    private static final MethodHandle SET_INT = MethodHandles.arrayElementSetter(int[].class);

    static {
        try {
            Field instance = Unsafe.class.getDeclaredField("theUnsafe");
            instance.setAccessible(true);
            UNSAFE = (Unsafe) instance.get(null);
            INTS_OFFSET = UNSAFE.arrayBaseOffset(int[].class);
            BYTES_OFFSET = UNSAFE.arrayBaseOffset(byte[].class);
            VALUE_OFFSET = UNSAFE.objectFieldOffset(Cell.class.getDeclaredField("value"));
            WIDE_OFFSET = UNSAFE.objectFieldOffset(Cell.class.getDeclaredField("wide"));
            NEXT_OFFSET = UNSAFE.objectFieldOffset(Cell.class.getDeclaredField("next"));
            VALUE = MethodHandles.lookup().findVarHandle(Cell.class, "value", int.class);
            NEXT = MethodHandles.lookup().findVarHandle(Cell.class, "next", Cell.class);
            VALUE_FIELD = Cell.class.getDeclaredField("value");
            APPLY_METHOD = Cell.class.getDeclaredMethod("apply", int.class);
            NEW_TWICE = Twice.class.getDeclaredConstructor(int.class);
            APPLY = MethodHandles.lookup().findVirtual(Cell.class, "apply", MethodType.methodType(int.class, int.class));
            SET_WIDE = MethodHandles.lookup().findSetter(Cell.class, "wide", long.class);
        } catch (ReflectiveOperationException e) {
            throw new AssertionError(e);
        }
    }

    private Memory() {}

    static int unsafeGet(int[] array, int index) { return UNSAFE.getInt(array, INTS_OFFSET + 4L * index); }

    static void unsafePut(int[] array, int index, int value) { UNSAFE.putInt(array, INTS_OFFSET + 4L * index, value); }

    /** Writes one byte of an {@code int}. */
    static void unsafePutByte(int[] array, int index, int value) {
        UNSAFE.putByte(array, INTS_OFFSET + 4L * index + 1, (byte) value);
    }

    /** Reads four bytes at once. */
    static int unsafeGetWord(byte[] array, int index) { return UNSAFE.getInt(array, BYTES_OFFSET + (index & -4)); }

    static int unsafeSwap(Cell cell, int value) { return UNSAFE.getAndSetInt(cell, VALUE_OFFSET, value); }

    static long unsafeAdd(Cell cell, long amount) { return UNSAFE.getAndAddLong(cell, WIDE_OFFSET, amount); }

    static void unsafeLink(Cell cell, Cell next) { UNSAFE.putObject(cell, NEXT_OFFSET, next); }

    static int get(int[] array, int index) { return (int) INTS.get(array, index); }

    static int getVolatile(int[] array, int index) { return (int) INTS.getVolatile(array, index); }

    static void set(int[] array, int index, int value) { INTS.set(array, index, value); }

    static void setByte(byte[] array, int index, int value) { BYTES.setVolatile(array, index, (byte) value); }

    static long add(long[] array, int index, long amount) { return (long) LONGS.getAndAdd(array, index, amount); }

    static int exchange(Cell cell, int expected, int value) {
        return (int) VALUE.compareAndExchange(cell, expected, value);
    }

    static boolean relink(Cell cell, Cell expected, Cell next) { return NEXT.compareAndSet(cell, expected, next); }

    static void link(Cell cell, Cell next) { NEXT.setRelease(cell, next); }

    static int valueOfNext(Cell cell) { return ((Cell) NEXT.getAcquire(cell)).value; }

    static int reflectSwap(Cell cell, int value) throws ReflectiveOperationException {
        int old = (Integer) VALUE_FIELD.get(cell);
        VALUE_FIELD.setInt(cell, value);
        return old;
    }

    static int reflectApply(Cell cell, int value) throws Throwable {
        try {
            return (Integer) APPLY_METHOD.invoke(cell, value);
        } catch (InvocationTargetException e) {
            throw e.getCause();
        }
    }

    static void reflectLinkNew(Cell cell) throws ReflectiveOperationException {
        cell.next = NEW_TWICE.newInstance(cell.value + 1);
    }

    static int handleApply(Cell cell, int value) throws Throwable { return (int) APPLY.invokeExact(cell, value); }

    /** The type of the call is not that of the handle. */
    static void handleSetWide(Cell cell, long value) throws Throwable { SET_WIDE.invoke((Object) cell, (Long) value); }

    static void handleSet(int[] array, int index, int value) throws Throwable { SET_INT.invokeExact(array, index, value); }
}
