package scaling;

import java.lang.ref.WeakReference;
import support.Random;
import support.Report;

/**
 * Times the collector beside many live objects, in trees that are replaced at random: {@code LargeHeap MEGABYTES WHAT}.
 * That is {@code young} or {@code full} for such a pause, or {@code all} for making the trees and replacing half.
 */
public final class LargeHeap {
    private static final int DEPTH = 9;
    /** A tree has 1,023 nodes of 24 bytes. */
    private static final int TREES_IN_A_MEGABYTE = 43;

    static final class Node {
        final Node left;
        final Node right;
        final int depth;

        Node(int depth) {
            this.depth = depth;
            left = depth == 0 ? null : new Node(depth - 1);
            right = depth == 0 ? null : new Node(depth - 1);
        }
    }

    private static final Random RANDOM = new Random(5);
    private static Node[] trees;

    private static void replace(int count) {
        for (int i = 0; i < count; i++) {
            trees[RANDOM.below(trees.length)] = new Node(DEPTH);
        }
    }

    /** The making of a tree during which a weak reference is cleared holds a collection, and little else. */
    private static long youngPause() {
        WeakReference<Object> witness = new WeakReference<>(new Object());
        long longest = 0;
        // A collector may promote the witness instead, and then this is the longest of a few pauses.
        for (int i = 0; i < 256 * TREES_IN_A_MEGABYTE && witness.get() != null; i++) {
            long start = System.nanoTime();
            replace(1);
            longest = Math.max(longest, System.nanoTime() - start);
        }
        return longest;
    }

    private static long fullPause() {
        replace(trees.length / 50);
        long start = System.nanoTime();
        System.gc();
        return System.nanoTime() - start;
    }

    public static void main(String[] args) {
        long start = System.nanoTime();
        trees = new Node[Integer.parseInt(args[0]) * TREES_IN_A_MEGABYTE];
        for (int i = 0; i < trees.length; i++) {
            trees[i] = new Node(DEPTH);
        }
        long[] nanos;
        switch (args[1]) {
            case "young" -> nanos = new long[] {youngPause(), youngPause(), youngPause()};
            case "full" -> nanos = new long[] {fullPause(), fullPause(), fullPause()};
            default -> {
                replace(trees.length / 2);
                nanos = new long[] {System.nanoTime() - start};
            }
        }
        Report.print(trees.length + trees[0].left.depth, nanos, nanos.length);
    }
}
