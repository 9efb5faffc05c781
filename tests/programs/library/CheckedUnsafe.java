import java.lang.reflect.Field;
import sun.misc.Unsafe;

public class CheckedUnsafe {
    static long total = 5;
    int count = 1;
    double ratio;
    String name = "old";

    static void refused(Runnable access) {
        try {
            access.run();
            System.out.println("allowed");
        } catch (RuntimeException refusal) {
            System.out.println(refusal.getClass().getSimpleName());
        }
    }

    public static void main(String[] args) throws Exception {
        Field instance = Unsafe.class.getDeclaredField("theUnsafe");
        instance.setAccessible(true);
        Unsafe unsafe = (Unsafe) instance.get(null);
        long count = unsafe.objectFieldOffset(CheckedUnsafe.class.getDeclaredField("count"));
        long name = unsafe.objectFieldOffset(CheckedUnsafe.class.getDeclaredField("name"));
        CheckedUnsafe object = (CheckedUnsafe) unsafe.allocateInstance(CheckedUnsafe.class);
        System.out.println(unsafe.getAndAddInt(object, count, -3) + " " + object.count); //> 0 -3
        System.out.println(unsafe.compareAndSwapObject(object, name, null, "new") + " " + object.name); //> true new
        unsafe.putDouble(object, unsafe.objectFieldOffset(CheckedUnsafe.class.getDeclaredField("ratio")), 0.5);
        Field field = CheckedUnsafe.class.getDeclaredField("total");
        unsafe.getAndAddLong(unsafe.staticFieldBase(field), unsafe.staticFieldOffset(field), 2);
        System.out.println(object.ratio + " " + total); //> 0.5 7

        byte[] bytes = new byte[9];
        long start = unsafe.arrayBaseOffset(byte[].class), block = unsafe.allocateMemory(8);
        unsafe.putLong(block, 0x0807060504030201L);
        unsafe.copyMemory(null, block, bytes, start + 1, 8);
        System.out.println(bytes[8] + " " + unsafe.getShort(bytes, start + 1)); //> 8 513

        refused(() -> unsafe.getLong(bytes, start + 2)); //> IllegalArgumentException
        refused(() -> unsafe.putInt(bytes, 8, 1000)); //> IllegalArgumentException
        refused(() -> unsafe.putInt(object, 0, 0)); //> IllegalArgumentException
        refused(() -> unsafe.putInt(object, name, 1)); //> IllegalArgumentException
        refused(() -> unsafe.getObject(object, count)); //> IllegalArgumentException
        refused(() -> unsafe.putObject(object, name, bytes)); //> ClassCastException
        refused(() -> unsafe.putObject(new String[1], start, bytes)); //> ArrayStoreException
        refused(() -> unsafe.setMemory(new String[4], start, 4, (byte) 1)); //> IllegalArgumentException
        refused(() -> unsafe.putInt(Integer.valueOf(1), 8, 2)); //> SecurityException
        refused(() -> unsafe.getByte(block + 8)); //> IllegalArgumentException
        unsafe.freeMemory(block);
        refused(() -> unsafe.getByte(block)); //> IllegalArgumentException
        refused(() -> unsafe.freeMemory(block)); //> IllegalArgumentException
    }
}
