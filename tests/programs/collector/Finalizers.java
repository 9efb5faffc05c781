import java.lang.ref.PhantomReference;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;

/** A finalizer runs once, sees its object whole, may revive it, and comes between weak and phantom references. */
public class Finalizers {
    static int finalized;
    static volatile Mortal revived;
    static Reference<Object> weak;
    static Reference<Object> phantom;

    static class Mortal implements Cloneable {
        final int[] payload;

        Mortal(int value) {
            payload = new int[] {value};
        }

        Mortal copy() throws CloneNotSupportedException {
            return (Mortal) clone();
        }

        @Override
        protected void finalize() {
            synchronized (Finalizers.class) {
                finalized += payload[0];
            }
            if (payload[0] == 1000) {
                revived = this;
            }
            throw new IllegalStateException("discarded");
        }
    }

    static void litter(ReferenceQueue<Object> queue) throws Exception {
        for (int i = 0; i < 25; i++) {
            new Mortal(1).copy();
        }
        Mortal special = new Mortal(1000);
        weak = new WeakReference<>(special);
        phantom = new PhantomReference<>(special, queue);
    }

    static synchronized int finalized() {
        return finalized;
    }

    public static void main(String[] args) throws Exception {
        ReferenceQueue<Object> queue = new ReferenceQueue<>();
        litter(queue);
        while (finalized() < 1050 || revived == null) {
            System.gc();
            System.runFinalization();
        }
        System.out.println(finalized() + " " + revived.payload[0] + " " + weak.get() + " " + queue.poll());
        revived = null;
        do {
            System.gc();
        } while (queue.remove(10) == null);
        System.runFinalization();
        System.out.println(finalized() + " " + revived);
    }
}
