/** Cases for the {@code finish} pass: see docs/testing.md. */
public class Finish {
    static int changesRowAddress(int[] a, int k, int n) {
        int sum = 0;
        for (int i = 0; i < n && sum < 40; i++) {
            sum += a[i + k + 1];
        }
        return sum;
    }

    static int changesUnsignedLoad(byte[] bytes) {
        return bytes[0] & 0xff;
    }

    static int keepsPoll(long n) {
        int steps = 0;
        for (; n > 1; steps++) {
            n = n >> 1 ^ n & 1;
        }
        return steps;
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
            sum += changesRowAddress(a, 2, n) + keepsPoll(n) + changesUnsignedLoad(new byte[] {(byte) n});
            for (int value : b) {
                sum = sum * 31 + value;
            }
        }
        System.out.println(sum);
    }
}
