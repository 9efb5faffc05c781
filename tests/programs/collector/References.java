import java.lang.ref.PhantomReference;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.SoftReference;
import java.lang.ref.WeakReference;

/** Which references a collection clears, and which it puts on their queues. */
public class References {
    static Object held = new int[] {7};

    public static void main(String[] args) throws Exception {
        ReferenceQueue<Object> queue = new ReferenceQueue<>();
        Reference<Object> kept = new WeakReference<>(held, queue);
        Reference<Object> lost = new WeakReference<>(new Object(), queue);
        Reference<Object> soft = new SoftReference<>(new int[] {8});
        Reference<Object> behindSoft = new WeakReference<>(soft.get());
        System.gc();
        System.out.println((kept.get() == held) + " " + lost.get() + " " + (queue.remove() == lost) + " " + queue.poll());
        System.out.println(((int[]) soft.get())[0] + " " + behindSoft.refersTo(soft.get()));

        Reference<Object> phantom = new PhantomReference<>(held, queue);
        System.out.println(phantom.get() + " " + phantom.refersTo(held));
        kept.clear();
        held = null;
        System.gc();
        System.out.println((queue.remove() == phantom) + " " + phantom.refersTo(null) + " " + queue.remove(20));

        Reference<Object> manual = new WeakReference<>("text", queue);
        System.out.println(manual.enqueue() + " " + manual.enqueue() + " " + manual.get() + " " + (queue.poll() == manual));

        // An old reference follows its young referent as that moves.
        Object[] referents = new Object[100];
        Reference<?>[] references = new Reference<?>[referents.length];
        for (int i = 0; i < referents.length; i++) {
            referents[i] = new int[] {i};
            references[i] = new WeakReference<>(referents[i]);
            held = new byte[100_000];
        }
        int intact = 0;
        for (int i = 0; i < referents.length; i++) {
            intact += references[i].get() == referents[i] ? 1 : 0;
        }
        System.out.println(intact);
    }
}
