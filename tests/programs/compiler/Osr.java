//! counts: osr entries
/** Loops entered in mid-run, with values of every type live across the entry. */
public class Osr {
    static void everyType(int n) {
        int i32 = -5;
        long i64 = 1L << 40;
        float f32 = 0.5f;
        double f64 = -0.25;
        String text = "kept";
        int[] cells = new int[4];
        Object nothing = null;
        long untouched = n * 1000003L;
        for (int i = 0; i < n; i++) {
            i32 = i32 * 3 + i;
            i64 ^= (long) i32 << (i & 31);
            f32 += 0.25f;
            f64 = f64 * 0.999 + i;
            cells[i & 3] += i32;
            nothing = i == n - 2 ? text : nothing;
        }
        System.out.println(i32 + " " + i64 + " " + f32 + " " + f64 + " " + cells[3] + " " + nothing + " " + untouched);
    }

    static long nested(int n) {
        long sum = 0;
        for (int i = 0; i < 3; i++) {
            for (int j = i; j < 4; j++) {
                for (int k = n; k > j; k -= 3) {
                    sum = sum * 7 + i * j + k;
                }
                sum ^= j;
            }
        }
        return sum;
    }

    static int lockedAndCaught(int[] values) {
        int sum = 0;
        synchronized (values) {
            try {
                for (int i = 0; ; i++) {
                    sum += values[i] + i;
                }
            } catch (ArrayIndexOutOfBoundsException e) {
                sum += Thread.holdsLock(values) ? 1 : 0;
            }
        }
        return Thread.holdsLock(values) ? -1 : sum;
    }

    static float constantsOnly(int n) {
        float zero = 0;
        double one = 1;
        int i = 0;
        do {
            i++;
        } while (i < n);
        return (float) (one / (zero + i));
    }

    static int recursive(int depth) {
        int sum = depth;
        for (int i = 0; i < 400; i++) {
            sum += i == 300 && depth > 0 ? recursive(depth - 1) : i;
        }
        return sum;
    }

    static void escapes(int n) {
        for (int i = n; ; i--) {
            n += 1000 / i;
        }
    }

    public static void main(String[] args) {
        everyType(30000);
        System.out.println(nested(9000) + " " + lockedAndCaught(new int[20000]));
        System.out.println(constantsOnly(20000) + " " + recursive(5));
        try {
            escapes(20000);
        } catch (ArithmeticException e) {
            System.out.println(e.getStackTrace()[0].getMethodName() + " " + e.getStackTrace().length);
        }
    }
}
