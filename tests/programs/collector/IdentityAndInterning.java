import java.lang.ref.WeakReference;

/** Identity hashes survive moves and locking; interned strings are unique, and held weakly. */
public class IdentityAndInterning {
    static Object litter;

    static WeakReference<String> internForgotten(int number) {
        return new WeakReference<>(("forgotten " + number).intern());
    }

    public static void main(String[] args) throws Exception {
        Object[] objects = new Object[120];
        int[] hashes = new int[objects.length];
        for (int i = 0; i < objects.length; i++) {
            objects[i] = i % 3 == 0 ? new Object() : new byte[i % 40 == 1 ? 600_000 : i];
            if (i % 2 == 0) {
                hashes[i] = objects[i].hashCode();
            } else {
                synchronized (objects[i]) {
                    hashes[i] = System.identityHashCode(objects[i]);
                }
            }
            litter = new byte[200_000];
        }
        String kept = ("kept " + objects.length).intern();
        WeakReference<String> forgotten = internForgotten(objects.length);
        System.gc();
        int stable = 0;
        int distinct = 0;
        for (int i = 0; i < objects.length; i++) {
            synchronized (objects[i]) {
                if (i % 30 == 0) {
                    objects[i].wait(1);
                }
                stable += objects[i].hashCode() == hashes[i] ? 1 : 0;
            }
            distinct += i > 0 && hashes[i] != hashes[i - 1] ? 1 : 0;
        }
        System.out.println(stable + " " + (distinct > 100));
        System.out.println((("kept " + objects.length).intern() == kept) + " " + forgotten.get());
        System.out.println(new String("literal").intern() == "literal");
    }
}
