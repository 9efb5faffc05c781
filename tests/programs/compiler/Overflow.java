//! compiled: ->wraps( ->inclusive( ->divisions(
/** Loop counters and index arithmetic that wrap around, and identities that hold only without overflow. */
public class Overflow {
    static long wraps(int from, int to, int limit) {
        long sum = 0;
        for (int i = from; i < to && limit-- > 0; i += 7) {
            sum += i;
        }
        return sum;
    }

    static long inclusive(int from, int to) {
        long sum = 0;
        int steps = 0;
        for (int i = from; i <= to; i++) {
            sum += (long) i * 3 + (i + 1 > i ? 1 : 0);
            if (++steps == 40) {
                break;
            }
        }
        return sum + steps;
    }

    static long downward(int from, int to) {
        long sum = 0;
        int steps = 0;
        for (int i = from; i > to && steps < 40; i -= 5, steps++) {
            sum += i >>> 1;
        }
        return sum;
    }

    /** The sum i + k wraps back into the array. */
    static int rebased(int[] a, int from, int k) {
        int sum = 0;
        for (int i = from; i != from + 16; i++) {
            sum += a[i + k] * (i & 7);
        }
        return sum;
    }

    static int narrow(int start) {
        int steps = 0;
        for (byte b = (byte) start; b > 0; b += 3) {
            steps++;
        }
        for (char c = (char) -start; c > 200; c += 5) {
            steps += 100;
        }
        return steps;
    }

    static long divisions(int n, long w) {
        long ints = n / 2 + 3L * (n % 2) + 5L * (n / -8) + 7L * (n % 8) + 11L * (n / 7) + 13L * (n % -10) + n / -1
            + n / Integer.MIN_VALUE + n * 4 / 4 + Math.abs(n) % 3 + (n << 3 >> 3) + (n - 1 < n ? 1 : 0);
        return ints ^ w / 4 + w % 4 + w / 1000003 + w % -7 + w / -1 + w / Long.MIN_VALUE + (int) w + (w << 32 >>> 32);
    }

    public static void main(String[] args) {
        int max = Integer.MAX_VALUE;
        int min = Integer.MIN_VALUE;
        int[] a = new int[16];
        long sum = 0;
        for (int i = 0; i < 100; i++) {
            a[i & 15] = i;
            sum += wraps(i, 200, 50) + inclusive(i, i + 9) + downward(i, 0) + rebased(a, i, -i) + narrow(i + 1)
                + divisions(i, i * 99L);
        }
        System.out.println(sum);
        System.out.println(wraps(max - 20, max, 50) + " " + wraps(min, max, 50) + " " + wraps(max, min, 50));
        System.out.println(inclusive(max - 5, max) + " " + inclusive(min, min) + " " + inclusive(min, max));
        System.out.println(downward(min + 12, min) + " " + downward(max, min));
        System.out.println(rebased(a, min, min) + " " + rebased(a, max - 7, min + 8));
        for (long w : new long[] {-1, -7, -9, min, min + 1, max, Long.MIN_VALUE, Long.MAX_VALUE}) {
            System.out.println(divisions((int) w, w));
        }
    }
}
