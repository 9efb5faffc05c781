//! needs: jdk
//! skip: interp-gc jit-gc: its loops allocate nothing, and starting the JDK's classes is slow
import java.lang.invoke.*;
import java.nio.*;
import java.util.concurrent.atomic.*;

/** Buffers, views and field updaters in compiled code, among ordinary accesses of the same memory. */
public class HotBuffers {
    /** Given a trip's number it succeeds. Given -1, -2 and so on it tries one wrong input each. */
    interface Use {
        long run(int i) throws Throwable;
    }

    /** Prints what a use gives. Its failures must read the same, stack traces included, before and after it is hot. */
    static void check(String name, int failures, Use use) throws Throwable {
        String[] outcomes = new String[2];
        StringBuilder brief = new StringBuilder();
        long sum = 0;
        for (int round = 0; round < 2; round++) {
            StringBuilder full = new StringBuilder();
            brief.setLength(0);
            for (int wrong = 1; wrong <= failures; wrong++) {
                try {
                    brief.append(' ').append(use.run(-wrong));
                } catch (Throwable thrown) {
                    for (Throwable link = thrown; link != null; link = link.getCause()) {
                        full.append(link);
                        for (StackTraceElement frame : link.getStackTrace()) {
                            full.append(frame.getMethodName()).append(frame.getLineNumber());
                        }
                    }
                    brief.append(thrown.getClass().getSimpleName());
                }
            }
            outcomes[round] = full.append(brief).toString();
            for (int i = 0; i < (round == 0 ? 220 : 60); i++) {
                sum = sum * 31 + use.run(i);
            }
        }
        // HotSpot's traces do change as it warms up.
        boolean isSteady = outcomes[0].equals(outcomes[1]) || System.getProperty("java.vm.name").contains("Server VM");
        System.out.println(name + " " + sum + brief + (isSteady ? "" : "\n" + outcomes[0] + "\n" + outcomes[1]));
    }

    static final VarHandle IN_ARRAY = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);
    static final VarHandle IN_BUFFER = MethodHandles.byteBufferViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    static final AtomicIntegerFieldUpdater<HotBuffers> COUNT = AtomicIntegerFieldUpdater.newUpdater(HotBuffers.class, "count");
    static final AtomicReferenceFieldUpdater<HotBuffers, String> NAME = AtomicReferenceFieldUpdater.newUpdater(HotBuffers.class, String.class, "name");

    volatile int count;
    volatile String name = "";

    static long records(ByteBuffer buffer, int i) {
        buffer.clear();
        for (int record = 0; record < (i < 0 ? 9 : 2); record++) {
            buffer.put((byte) i).putInt(i * 999).putLong(-31L * i).putShort((short) -i).putChar((char) -i).putDouble(i / 3.0);
        }
        buffer.flip();
        long sum = 0;
        while (buffer.hasRemaining()) {
            sum = sum * 7 + buffer.get() + buffer.getInt() + buffer.getLong() + buffer.getShort() + buffer.getChar() + (long) buffer.getDouble();
        }
        return sum;
    }

    /** Each store of the buffer's changes the element that the loop reads and writes. */
    static long overlaid(ByteBuffer buffer, byte[] bytes, int i) {
        long sum = 0;
        for (int trip = 0; trip < 5; trip++) {
            bytes[2] += 3;
            sum = sum * 31 + buffer.getInt(1);
            buffer.putInt(i < 0 ? 62 : 0, i * 0x10101 + trip * 0x300);
            sum += bytes[2];
        }
        return sum;
    }

    /** The position becomes a counter of the loop, which may then run off the end. */
    static long drain(ByteBuffer buffer, int from, int count) {
        long sum = 0;
        buffer.clear().position(from);
        try {
            for (int trip = 0; trip < count; trip++) {
                sum = sum * 3 + buffer.get();
            }
        } catch (BufferUnderflowException end) {
            sum = -sum;
        }
        return sum + buffer.position();
    }

    @SuppressWarnings({"rawtypes", "unchecked"})
    public static void main(String[] args) throws Throwable {
        byte[] bytes = new byte[64];
        ByteBuffer heap = ByteBuffer.wrap(bytes);
        ByteBuffer direct = ByteBuffer.allocateDirect(64);
        ByteBuffer[] all = {heap, direct, heap.slice(3, 60).order(ByteOrder.LITTLE_ENDIAN), direct.slice(1, 60).order(ByteOrder.LITTLE_ENDIAN)};
        check("relative", 4, i -> records(all[i < 0 ? -1 - i : i / 60], i));
        heap.clear();
        direct.clear();
        check("overlaid", 1, i -> overlaid(heap, bytes, i));
        check("drained", 1, i -> drain(heap, i & 7, i == 210 || i < 0 ? 70 : 40));

        IntBuffer[] views = new IntBuffer[all.length];
        for (int i = 0; i < all.length; i++) {
            views[i] = all[i].clear().asIntBuffer();
        }
        int[] ints = new int[9];
        check("views", 4, i -> {
            IntBuffer view = views[i < 0 ? -1 - i : i % 4];
            view.put(i < 0 ? 16 : 1, i * 0x1020304);
            int before = ints[1];
            view.get(0, ints);
            ints[8] = before;
            view.put(2, ints);
            return ints[1] + view.get(10) + bytes[7] + direct.get(6);
        });
        ByteBuffer readOnly = heap.asReadOnlyBuffer();
        check("handles", 3, i -> {
            int before = bytes[3];
            IN_ARRAY.set(bytes, i == -1 ? 61 : 1, 0x102 * Math.max(i, 0));
            IN_BUFFER.set(i == -2 ? readOnly : all[i & 1], i == -3 ? 57 : 9, -77L * i);
            return before * 5L + bytes[3] + (long) IN_BUFFER.get(all[i & 3], 8) + heap.getLong(9);
        });

        HotBuffers holder = new HotBuffers();
        check("updaters", 2, i -> {
            ((AtomicIntegerFieldUpdater) COUNT).lazySet(i == -1 ? "wrong" : holder, i);
            Object before = ((AtomicReferenceFieldUpdater) NAME).getAndSet(holder, i == -2 ? (Object) 1 : i % 2 == 0 ? "a" : "bc");
            return COUNT.getAndAdd(holder, 5) + COUNT.getAndSet(holder, 2) + holder.count + before.hashCode();
        });
    }
}
