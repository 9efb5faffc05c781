//! compiled: ->survives(
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;

/** An object lives until its fence, in compiled code too, although nothing else uses it. */
public class Reachability {
    static boolean survives(boolean collects) {
        Object object = new Object();
        WeakReference<Object> weak = new WeakReference<>(object);
        if (collects) {
            System.gc();
        }
        boolean isAlive = weak.get() != null;
        Reference.reachabilityFence(object);
        return isAlive;
    }

    public static void main(String[] args) {
        int survivors = 0;
        for (int i = 0; i < 200; i++) {
            survivors += survives(i % 10 == 0) ? 1 : 0;
        }
        System.out.println(survivors);
    }
}
