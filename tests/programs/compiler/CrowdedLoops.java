//! compiled: ->crowded( ->aroundCalls(
//! counts: deoptimisations
/** Loops that outlive more values than there are registers, while objects move and guards fail. */
public class CrowdedLoops {
    static Object litter;

    static long crowded(int[] a, int[] b, int[] later, int seed, int oddTrip) {
        long wide = seed * 0x1_0000_0003L;
        double real = seed / 3.0;
        float single = seed / 7f;
        int p = seed + 1, q = seed * 3, r = seed ^ 5, s = seed << 2, t = seed - 9, u = seed * seed;
        int[] made = a.clone();
        int sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
            if (i % 8 == 3) {
                litter = new int[2];
            }
            if (i == oddTrip) {
                sum -= later[1];
            }
        }
        return sum + wide + (long) (real * 99) + (int) (single * 99) + p * q + r * s + t * u + made[2] + later[0];
    }

    /** It is too recursive to be inlined whole. */
    static int collect(int depth) {
        litter = new int[1];
        return depth == 0 ? 0 : collect(depth - 1) + 1;
    }

    static int aroundCalls(int[] a, int[] b, int rounds) {
        int sum = 0;
        for (int round = 0; round < rounds; round++) {
            sum += a[round];
            if (round % 2 == 0) {
                sum += collect(3);
            }
            sum += a[round + 1];
            for (int value : b) {
                sum = sum * 3 + value;
            }
        }
        return sum;
    }

    public static void main(String[] args) {
        long sum = 0;
        for (int round = 0; round < 20; round++) {
            int[] a = new int[20];
            int[] b = new int[20];
            for (int i = 0; i < a.length; i++) {
                a[i] = i + round;
                b[i] = i * i;
            }
            sum = sum * 31 + crowded(a, b, new int[] {round, 7}, round, round == 19 ? 13 : -1);
            sum = sum * 31 + aroundCalls(a, b, 4);
        }
        System.out.println(sum);
    }
}
