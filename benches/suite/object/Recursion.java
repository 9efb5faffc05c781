package object;

import support.Workload;

/** Fibonacci numbers, and ten queens on a board. */
public final class Recursion implements Workload {
    private int n = 25;

    static int fibonacci(int n) {
        return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2);
    }

    static int queens(int free, int columns, int left, int right) {
        if (columns == free) {
            return 1;
        }
        int solutions = 0;
        for (int open = free & ~(columns | left | right); open != 0; open &= open - 1) {
            int bit = open & -open;
            solutions += queens(free, columns | bit, (left | bit) << 1, (right | bit) >> 1);
        }
        return solutions;
    }

    @Override
    public long run() {
        return fibonacci(n) * 1000L + queens(0x3ff, 0, 0, 0);
    }
}
