package array;

import support.Random;
import support.Workload;

/** Successive over-relaxation of a grid. */
public final class Sor implements Workload {
    private static final int N = 128;
    private final double[][] input = new Random(4).matrix(N);
    private final double[][] grid = new double[N][N];

    static void relax(double[][] grid, double omega) {
        for (int y = 1; y < grid.length - 1; y++) {
            double[] above = grid[y - 1];
            double[] row = grid[y];
            double[] below = grid[y + 1];
            for (int x = 1; x < row.length - 1; x++) {
                row[x] = omega * 0.25 * (above[x] + below[x] + row[x - 1] + row[x + 1]) + (1 - omega) * row[x];
            }
        }
    }

    @Override
    public long run() {
        for (int i = 0; i < N; i++) {
            System.arraycopy(input[i], 0, grid[i], 0, N);
        }
        for (int pass = 0; pass < 12; pass++) {
            relax(grid, 1.25);
        }
        return Double.doubleToLongBits(grid[N / 2][N / 2] + grid[N - 2][N - 2]);
    }
}
