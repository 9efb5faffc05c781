//! flags: --max-heap 16m
//! java: -Xmx16m
import java.lang.ref.SoftReference;

/** OutOfMemoryError can be caught again and again, on any thread, and soft references go first. */
public class Exhaustion {
    static Object[] chain;

    static String fill(int size) {
        try {
            while (true) {
                chain = new Object[] {chain, new byte[size]};
            }
        } catch (OutOfMemoryError e) {
            chain = null;
            return "caught " + e.getClass().getName();
        }
    }

    public static void main(String[] args) throws Exception {
        SoftReference<byte[]> soft = new SoftReference<>(new byte[2 << 20]);
        for (int size : new int[] {20_000, 3 << 20, 100_000, Integer.MAX_VALUE}) {
            System.out.println(fill(size) + " " + soft.get());
        }
        Thread other = new Thread(() -> System.out.println(fill(50_000)));
        other.start();
        other.join();
        System.out.println(new byte[4 << 20].length);
    }
}
