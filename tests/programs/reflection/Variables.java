import java.lang.invoke.*;
import java.nio.*;

//! needs: jdk
//! compiled: ->churn(
/** Variable handles on fields, elements and views of bytes. */
public class Variables {
    static final VarHandle COUNT, NAME, TOTAL, SMALL, RATIO, FIXED;
    static final VarHandle CHARS = MethodHandles.arrayElementVarHandle(char[].class);
    static final VarHandle OBJECTS = MethodHandles.arrayElementVarHandle(Object[].class);
    static final VarHandle BIG = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);
    static final VarHandle BUFFER = MethodHandles.byteBufferViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    static {
        try {
            MethodHandles.Lookup lookup = MethodHandles.lookup();
            COUNT = lookup.findVarHandle(Variables.class, "count", int.class);
            NAME = lookup.findVarHandle(Variables.class, "name", String.class);
            TOTAL = lookup.findStaticVarHandle(Variables.class, "total", long.class);
            SMALL = lookup.findVarHandle(Variables.class, "small", byte.class);
            RATIO = lookup.findVarHandle(Variables.class, "ratio", float.class);
            FIXED = lookup.findVarHandle(Variables.class, "fixed", int.class);
        } catch (ReflectiveOperationException impossible) {
            throw new AssertionError(impossible);
        }
    }

    static long total;
    final int fixed = 4;
    int count;
    String name = "a";
    byte small = 100;
    byte neighbour = 7;
    float ratio;

    static long churn(Variables target, char[] chars, byte[] bytes) {
        long sum = 0;
        for (int i = 0; i < 300; i++) {
            sum += (int) COUNT.getAndAdd(target, i) + (long) TOTAL.getAndBitwiseXor((long) i << 33) + (byte) SMALL.getAndAdd(target, (byte) 3);
            sum += NAME.compareAndSet(target, "a", i % 2 == 0 ? "b" : "a") ? 1 : ((String) NAME.getAndSet(target, "a")).length() + 5;
            sum += (char) CHARS.compareAndExchange(chars, i % 3, (char) 0, (char) (0xFFF0 + i));
            BIG.set(bytes, i % 5, i * 0x01020304);
            sum += (int) BIG.getVolatile(bytes, 4);
        }
        return sum;
    }

    static void show(Runnable attempt) {
        try {
            attempt.run();
        } catch (RuntimeException thrown) {
            System.out.println(thrown instanceof IndexOutOfBoundsException ? "bounds" : thrown.getClass().getName());
        }
    }

    public static void main(String[] args) {
        Variables target = new Variables();
        byte[] bytes = new byte[8];
        System.out.println(churn(target, new char[3], bytes) + " " + target.count + " " + total + " " + target.small + " " + target.neighbour);
        RATIO.getAndAdd(target, 1.5f);
        COUNT.setRelease(target, (short) -2);
        System.out.println(RATIO.get(target) + " " + (long) COUNT.getAcquire(target) + " " + FIXED.get(target) + " " + bytes[4]);
        for (ByteBuffer buffer : new ByteBuffer[] {ByteBuffer.allocate(24), ByteBuffer.allocateDirect(24)}) {
            BUFFER.set(buffer, 3, 0x0102030405060708L);
            System.out.println(buffer.get(3) + " " + (long) BUFFER.get(buffer, 4));
            show(() -> BUFFER.set(buffer.asReadOnlyBuffer(), 0, 1L));
            show(() -> BUFFER.get(buffer, 17));
        }
        show(() -> FIXED.set(target, 1));
        show(() -> NAME.getAndAdd(target, "x"));
        show(() -> NAME.set(target, (Object) 1));
        show(() -> COUNT.set((Object) "not a holder", 1));
        show(() -> COUNT.set((Variables) null, 1));
        show(() -> COUNT.set(target, 1L));
        show(() -> OBJECTS.set(new String[1], 0, 1));
        show(() -> CHARS.set(new char[1], 1, 'c'));
        show(() -> BIG.set(bytes, 5, 0));
        show(() -> BIG.setVolatile(bytes, 1, 0));
        System.out.println(COUNT.accessModeType(VarHandle.AccessMode.COMPARE_AND_SET) + " " + CHARS.coordinateTypes());
    }
}
