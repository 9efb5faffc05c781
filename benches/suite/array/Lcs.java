package array;

import support.Random;
import support.Workload;

/** The length of the longest common subsequence, by dynamic programming. */
public final class Lcs implements Workload {
    private static final int N = 500;
    private final char[] a = new char[N];
    private final char[] b = new char[N];
    private final int[][] table = new int[N + 1][N + 1];

    public Lcs() {
        Random random = new Random(18);
        for (int i = 0; i < N; i++) {
            a[i] = "ACGT".charAt(random.below(4));
            b[i] = "ACGT".charAt(random.below(4));
        }
    }

    @Override
    public long run() {
        for (int i = 1; i <= a.length; i++) {
            for (int j = 1; j <= b.length; j++) {
                if (a[i - 1] == b[j - 1]) {
                    table[i][j] = table[i - 1][j - 1] + 1;
                } else {
                    table[i][j] = Math.max(table[i - 1][j], table[i][j - 1]);
                }
            }
        }
        return table[a.length][b.length];
    }
}
