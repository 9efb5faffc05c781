package library;

import support.Team;
import support.Workload;

/** Four threads make trees that die young, so collections must stop them all. */
public final class HeapThreads implements Workload {
    private static final class Tree {
        final Tree left;
        final Tree right;

        Tree(int depth) {
            left = depth == 0 ? null : new Tree(depth - 1);
            right = depth == 0 ? null : new Tree(depth - 1);
        }

        int size() {
            return left == null ? 1 : 1 + left.size() + right.size();
        }
    }

    @Override
    public long run() {
        return Team.run(4, member -> {
            long sum = 0;
            for (int i = 0; i < 30; i++) {
                sum += new Tree(10).size();
            }
            return sum;
        });
    }
}
