//! compiled: ->manyLive( ->walk( ->build(
//! counts: full collections
/** References in compiled frames, inlined frames and old objects follow what the collector moves. */
public class LiveAcrossCollections {
    static final class Node {
        final int value;
        Node left;
        Node right;

        Node(int value) {
            this.value = value;
        }
    }

    static final Node[] OLD = new Node[300];
    static Object sink;

    static void disturb(int n) {
        sink = new byte[n % 5 * 3000];
        if (n % 41 == 40) {
            System.gc();
        }
    }

    static int manyLive(int n, Node a, Node b, int[] c, String d) {
        Node e = new Node(n);
        Node f = n % 2 == 0 ? a : null;
        Node g = a.left = new Node(n + 1);
        Object h = n % 3 == 0 ? c : d;
        int looksLikeReference = n * 8 + 0x10000;
        disturb(n);
        OLD[n] = e;
        e.left = g;
        return a.value + b.value + c[0] + d.length() + (f == a ? 1 : 0) + a.left.value + (h == c ? 2 : 0)
            + looksLikeReference;
    }

    /** The address of an element must not be kept across the collection. */
    static long walk(int n) {
        long[] values = new long[12];
        for (int i = 1; i < values.length; i++) {
            values[i] = values[i - 1] + n;
            if (i == 6) {
                disturb(n);
            }
        }
        return values[11];
    }

    static Node build(int depth) {
        Node node = new Node(depth);
        if (depth > 0) {
            node.left = build(depth - 1);
            node.right = build(depth - 1);
        }
        return node;
    }

    static int sum(Node node) {
        return node == null ? 0 : node.value + sum(node.left) + sum(node.right);
    }

    static int inHandler(int n) {
        Node onlyForHandler = new Node(n);
        try {
            disturb(n);
            return 100 / (n % 30);
        } catch (ArithmeticException e) {
            return onlyForHandler.value;
        }
    }

    public static void main(String[] args) {
        System.gc();
        Node a = new Node(1);
        Node tree = build(6);
        int hash = tree.hashCode();
        int[] cell = {3};
        long total = 0;
        for (int n = 0; n < 100; n++) {
            total += manyLive(n, a, tree, cell, "text") + walk(n) + inHandler(n);
        }
        for (Node node : OLD) {
            total += sum(node);
        }
        System.out.println(total + " " + sum(tree) + " " + (hash == tree.hashCode()));
    }
}
