//! flags: --stack 256k
//! java: -Xss256k
/** Running out of stack is an error that can be caught, again and again, with locks and finally blocks honoured. */
public class StackOverflow {
    interface Step { int go(int n); }

    static class Ping implements Step {
        Step other;

        public int go(int n) { return other.go(n + 1) + 1; }
    }

    static final Object LOCK = new Object();
    static int entered;
    static int left;

    static int plain(int n) {
        return plain(n + 1) + 1;
    }

    static long wide(long a, long b, long c, long d, double e, double f, double g, double h, long i, long j) {
        return wide(b, c, d, i, f, g, h, e, j, a + 1) + a * b + c * d + (long) (e * f + g * h) + i * j;
    }

    static void locked() {
        synchronized (LOCK) {
            entered++;
            try {
                locked();
            } finally {
                left++;
            }
        }
    }

    static int bounded(int n) {
        return n == 0 ? 0 : bounded(n - 1) + 1;
    }

    public static void main(String[] args) {
        Ping ping = new Ping();
        ping.other = n -> ping.go(n) + 1;
        for (int i = 0; i < 8; i++) {
            try {
                switch (i % 4) {
                    case 0 -> plain(0);
                    case 1 -> wide(1, 2, 3, 4, 5, 6, 7, 8, 9, 10);
                    case 2 -> ping.go(0);
                    default -> locked();
                }
            } catch (StackOverflowError e) {
                System.out.println(i + " " + (e.getStackTrace().length > 20) + " " + bounded(200));
            }
        }
        System.out.println((entered == left) + " " + Thread.holdsLock(LOCK));
    }
}
