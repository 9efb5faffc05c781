package scaling;

import java.lang.ref.WeakReference;
import support.Report;

/** Times young collections beside the given number of megabytes of old objects. */
public final class Pauses {
    static final class Node {
        Node next;
        long first;
        long second;
    }

    public static void main(String[] args) {
        Node[] old = new Node[1024];
        for (int i = 0; i < Integer.parseInt(args[0]) << 15; i++) {
            Node node = new Node();
            node.next = old[i & 1023];
            old[i & 1023] = node;
        }
        System.gc();

        // A batch of allocations during which a weak reference is cleared holds a collection, and little else.
        Node[] recent = new Node[4096];
        long[] nanos = new long[21];
        int count = 0;
        WeakReference<Object> witness = new WeakReference<>(new Object());
        for (int batch = 0; count < nanos.length; batch++) {
            long start = System.nanoTime();
            for (int i = 0; i < 256; i++) {
                recent[(batch * 256 + i) & 4095] = new Node();
            }
            long time = System.nanoTime() - start;
            if (witness.get() == null) {
                nanos[count++] = time;
                witness = new WeakReference<>(new Object());
            }
            if (batch == 4_000_000) {
                throw new IllegalStateException("young collections do not clear weak references");
            }
        }
        Report.print(old[0].first + recent[0].second + old.length, nanos, count);
    }
}
