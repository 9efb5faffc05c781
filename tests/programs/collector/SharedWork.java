//! skip: interp-gc jit-gc: the heap must be large enough for threads to share its collections
//! skip: interp jit deopt checked: the collector does the same in every mode
//! counts: young collections, full collections
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;

/**
 * A graph that threads collect together: they meet at shared nodes, and arrays, wide objects and references cross the
 * chunks' ends. An argument multiplies the number of rounds.
 */
public class SharedWork {
    static final int NODES = 100_000;

    static class Node {
        final int id;
        Node twin;
        Node link;
        int linkId;
        Object load;

        Node(int id) {
            this.id = id;
        }
    }

    /** Its own slot lies past those that a shape can list. */
    static final class Wide extends Padded {
        Node far;

        Wide(int id) {
            super(id);
        }
    }

    static class Padded extends Node {
        long a, b, c, d, e, f, g, h, i, j, k, l, m, n;

        Padded(int id) {
            super(id);
        }
    }

    static final Node[] NODE_AT = new Node[NODES];
    static final ReferenceQueue<Object> QUEUE = new ReferenceQueue<>();
    static int seed = 1;

    static int below(int bound) {
        seed = seed * 1103515245 + 12345;
        return (seed >>> 8) % bound;
    }

    /** Replaces two neighbours, which hold each other, and links an older node to one of them. */
    static void replace(int index) {
        Node left = index % 64 == 0 ? new Wide(index) : new Node(index);
        Node right = new Node(index + 1);
        left.twin = right;
        right.twin = left;
        if (left instanceof Wide wide) {
            wide.far = right;
        }
        if (index % 2048 == 0) {
            Node[] many = new Node[below(3000) + 1];
            many[many.length - 1] = left;
            left.load = many;
        } else if (index % 8 == 0) {
            left.load = new WeakReference<>(right);
        } else if (index % 8 == 2) {
            int[] numbers = new int[below(12) + 1];
            numbers[numbers.length - 1] = index;
            left.load = numbers;
        }
        Node holder = NODE_AT[below(NODES)];
        if (holder != null) {
            holder.link = right;
            holder.linkId = right.id;
        }
        NODE_AT[index] = left;
        NODE_AT[index + 1] = right;
    }

    static boolean isSound(Node node) {
        Object load = node.load;
        if (load instanceof Node[] many && many[many.length - 1] != node
                || load instanceof int[] numbers && numbers[numbers.length - 1] != node.id
                || load instanceof Reference<?> weak && weak.get() != node.twin
                || node instanceof Wide wide && wide.far != node.twin) {
            return false;
        }
        Node link = node.link;
        return node.twin == NODE_AT[node.id ^ 1] && (link == null || link.id == node.linkId && link.twin.twin == link);
    }

    static int countFaults() {
        int faults = 0;
        for (int index = 0; index < NODES; index++) {
            faults += NODE_AT[index].id == index && isSound(NODE_AT[index]) ? 0 : 1;
        }
        return faults;
    }

    public static void main(String[] args) throws InterruptedException {
        for (int index = 0; index < NODES; index += 2) {
            replace(index);
        }
        int faults = 0;
        int reported = 0;
        for (int round = args.length == 0 ? 2 : 2 * Integer.parseInt(args[0]); round > 0; round--) {
            Reference<?>[] doomed = new Reference<?>[100];
            for (int i = 0; i < doomed.length; i++) {
                doomed[i] = new WeakReference<>(new Object(), QUEUE);
            }
            // An odd round leaves little garbage, so that most of the old space stays where it is.
            for (int count = round % 2 == 0 ? NODES : 200; count > 0; count--) {
                replace(2 * below(NODES / 2));
            }
            System.gc();
            faults += countFaults();
            for (Reference<?> reference : doomed) {
                reported += QUEUE.remove().get() == null && reference.get() == null ? 1 : 0;
            }
        }
        System.out.println(faults + " " + reported + " " + QUEUE.poll());
    }
}
