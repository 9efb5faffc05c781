import java.lang.reflect.Field;
import sun.misc.Unsafe;

/** The checks of {@code Unsafe} hold in compiled code, and after an offset or an address has been used. */
public class HotUnsafe {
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
        boolean isSteady = outcomes[0].equals(outcomes[1]);
        System.out.println(name + " " + sum + brief + (isSteady ? "" : "\n" + outcomes[0] + "\n" + outcomes[1]));
    }

    static final Unsafe UNSAFE;
    static final long START = 16;
    static final long COUNT;
    static final long NAME;

    static {
        try {
            Field instance = Unsafe.class.getDeclaredField("theUnsafe");
            instance.setAccessible(true);
            UNSAFE = (Unsafe) instance.get(null);
            COUNT = UNSAFE.objectFieldOffset(HotUnsafe.class.getDeclaredField("count"));
            NAME = UNSAFE.objectFieldOffset(HotUnsafe.class.getDeclaredField("name"));
        } catch (ReflectiveOperationException missing) {
            throw new AssertionError(missing);
        }
    }

    int count;
    String name = "old";

    static volatile long shared;

    /** The compiler knows the class here, and so needs no map of its offsets. */
    long own(int value, Object text) {
        int before = count;
        UNSAFE.putInt(this, COUNT, value);
        UNSAFE.putObject(this, NAME, text);
        return value == -2 ? UNSAFE.getInt(this, NAME) : before * 3L + count + name.length();
    }

    /** Each wide store changes the element that the loop reads and writes. */
    static long overlaid(byte[] bytes, int value) {
        long sum = 0;
        for (int trip = 0; trip < bytes.length; trip++) {
            bytes[2] += 3;
            sum = sum * 31 + bytes[2];
            UNSAFE.putInt(bytes, START, value * 0x10101 + trip * 0x30000);
        }
        return sum;
    }

    /** Another thread frees the block that this one is reading. */
    static String readUntilFreed() throws InterruptedException {
        long block = UNSAFE.allocateMemory(1 << 20);
        Thread freer = new Thread(() -> {
            while (shared < 2000) {
                Thread.yield();
            }
            UNSAFE.freeMemory(block);
        });
        freer.start();
        try {
            while (true) {
                shared += 1 + UNSAFE.getLong(block + 4096);
            }
        } catch (IllegalArgumentException refusal) {
            freer.join();
            return "refused";
        }
    }

    public static void main(String[] args) throws Throwable {
        byte[] bytes = new byte[12];
        long[] outside = {START + 5, START - 1, Long.MIN_VALUE, Long.MAX_VALUE};
        //> bytes 3531048099212505413 IllegalArgumentException IllegalArgumentException IllegalArgumentException IllegalArgumentException
        check("bytes", 4, i -> {
            int before = bytes[4];
            UNSAFE.putLong(bytes, i < 0 ? outside[-1 - i] : START + i % 5, i * 0x0101010101L);
            return before * 3L + bytes[4] + UNSAFE.getChar(bytes, START + 3);
        });
        check("overlaid", 0, i -> overlaid(bytes, i)); //> overlaid 4062833530026508085
        int[] ints = new int[3];
        //> ints 4759186152248842660 IllegalArgumentException IllegalArgumentException
        check("ints", 2, i -> {
            UNSAFE.putShort(ints, START + (i == -1 ? 11 : 10), (short) Math.max(i, 0));
            return UNSAFE.getAndAddInt(ints, START + (i == -2 ? 2 : 4), 3) + ints[2];
        });

        HotUnsafe object = new HotUnsafe();
        Integer library = 1000;
        //> fields 1233074971699596556 SecurityException IllegalArgumentException IllegalArgumentException IllegalArgumentException ClassCastException
        check("fields", 5, i -> {
            int read = UNSAFE.getInt(library, 8);
            UNSAFE.putInt(i == -1 ? library : object, i == -1 ? 8 : i == -2 ? NAME : i == -3 ? 1 << 20 : COUNT, Math.max(i, 0));
            UNSAFE.putObject(object, i == -4 ? COUNT : NAME, i == -5 ? bytes : i % 2 == 0 ? "new" : null);
            boolean swapped = UNSAFE.compareAndSwapInt(object, COUNT, object.count, i + read);
            return object.count + (swapped && UNSAFE.getObjectVolatile(object, NAME) == object.name ? 1 : 0);
        });
        check("own", 2, i -> object.own(i, i == -1 ? bytes : "ab")); //> own -7077293923082023434 ClassCastException IllegalArgumentException
        String[] strings = new String[2];
        //> references 7472268400368906124 IllegalArgumentException IllegalArgumentException ArrayStoreException IllegalArgumentException
        check("references", 4, i -> {
            UNSAFE.putOrderedObject(strings, START + (i == -1 ? 8 : i == -2 ? 2 : 4), i == -3 ? bytes : "text");
            return UNSAFE.compareAndSwapObject(strings, START, strings[0], strings[1]) ? UNSAFE.getInt(i == -4 ? strings : ints, START) + i : 0;
        });

        long[] blocks = {UNSAFE.allocateMemory(16), UNSAFE.allocateMemory(16), UNSAFE.allocateMemory(16)};
        //> memory 3898839685604908824 IllegalArgumentException IllegalArgumentException IllegalArgumentException
        check("memory", 3, i -> {
            long block = blocks[Math.abs(i) % 3];
            UNSAFE.putLong(block + (i == -1 ? 9 : i == -2 ? -1 : 8), Math.max(i, 0) * 0x0100000000000001L);
            UNSAFE.copyMemory(block + 8, blocks[0], i == -3 ? 9 : 8);
            return UNSAFE.getByte(block + 15) + UNSAFE.getInt(blocks[0]);
        });
        UNSAFE.freeMemory(blocks[0]);
        try {
            UNSAFE.getInt(blocks[0]);
        } catch (IllegalArgumentException refusal) {
            System.out.println("freed"); //> freed
        }
        System.out.println(readUntilFreed()); //> refused
    }
}
