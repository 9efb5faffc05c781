package object;

import support.Workload;

/** Short-lived trees, beside a long-lived one. */
public final class BinaryTrees implements Workload {
    static final class Node {
        final Node left;
        final Node right;

        Node(Node left, Node right) {
            this.left = left;
            this.right = right;
        }

        int size() {
            return left == null ? 1 : 1 + left.size() + right.size();
        }
    }

    private final Node longLived = build(16);

    static Node build(int depth) {
        return depth == 0 ? new Node(null, null) : new Node(build(depth - 1), build(depth - 1));
    }

    @Override
    public long run() {
        long nodes = longLived.left.left.left.size();
        for (int depth = 5; depth <= 14; depth += 3) {
            for (int i = 0; i < 1 << (14 - depth); i++) {
                nodes += build(depth).size();
            }
        }
        return nodes;
    }
}
