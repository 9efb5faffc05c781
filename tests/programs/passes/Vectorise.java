/** Cases for the {@code vectorise} pass: see docs/testing.md. */
public class Vectorise {
    static void changesMap(int[] a, int[] b, int k) {
        for (int i = 0; i < a.length - 3; i++) {
            b[i + k] = Math.min(a[i] * 3, 40);
        }
    }

    static void changesNarrowing(byte[] bytes, int[] a) {
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = (byte) (a[i] >> 1);
        }
    }

    static int changesWideningSum(byte[] bytes) {
        int sum = 0;
        for (byte value : bytes) {
            sum += value & 0xff;
        }
        return sum;
    }

    static float leavesFloatSum(int[] a) {
        float sum = 0;
        for (int value : a) {
            sum += value / 3f;
        }
        return sum;
    }

    static void leavesRecurrence(int[] a) {
        for (int i = 1; i < a.length; i++) {
            a[i] += a[i - 1];
        }
    }

    static int leavesStride(int[] a) {
        int sum = 0;
        for (int i = 0; i < a.length / 9; i++) {
            sum += a[9 * i];
        }
        return sum;
    }

    public static void main(String[] args) {
        long sum = 0;
        for (int n = 0; n < 300; n += 7) {
            int[] a = new int[n + 3];
            int[] b = new int[n + 3];
            for (int i = 0; i < a.length; i++) {
                a[i] = i * 37 % 101 - 50;
                b[i] = i < n ? a[i] : n;
            }
            changesMap(a, b, n % 3);
            changesMap(b, b, n % 3);
            byte[] bytes = new byte[n];
            changesNarrowing(bytes, a);
            sum += changesWideningSum(bytes) + (long) leavesFloatSum(a) + leavesStride(a);
            leavesRecurrence(b);
            for (int value : b) {
                sum = sum * 31 + value;
            }
        }
        System.out.println(sum);
    }
}
