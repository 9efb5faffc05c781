/** What Ops.smali must compute. */
class Ops {
    static int irreducible(int n, int[] step) {
        int x = 1;
        for (boolean second = (n & 1) != 0; ; second = !second) {
            x = second ? x * 3 : x + step[0];
            if (--n <= 0) {
                return x;
            }
        }
    }

    static int payloads(int key, int[] cell) {
        switch (key) {
            case Integer.MAX_VALUE - 1: return 1;
            case Integer.MAX_VALUE: return 2;
            case Integer.MIN_VALUE: return 3;
            case 1000: return 4;
            case -1: return cell[0] = 42;
            default: return 5;
        }
    }

    static int gotos(int n) {
        return (n + 1) * 2 - 3;
    }

    static int handlerLoop(int failures, int dividend) {
        return failures * 10 + dividend;
    }

    static int entryLoop(int n) {
        return n % 7 == 0 ? 0 : n % 7 - 7;
    }
}
