/** Cases for the {@code unroll} pass: see docs/testing.md. */
public class Unroll {
    static float changesFloatSum(int[] a) {
        float sum = 0;
        for (int value : a) {
            sum += value;
        }
        return sum;
    }

    static int leavesTwoExits(int[] a) {
        int sum = 0;
        for (int i = 0; i < a.length && sum < 40; i++) {
            sum += a[i];
        }
        return sum;
    }

    static int leavesDivision(int[] a) {
        int sum = 0;
        for (int value : a) {
            sum += (int) (1000L / (value | 1));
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
            sum += (long) changesFloatSum(a) + leavesTwoExits(a) + leavesDivision(a);
            for (int value : b) {
                sum = sum * 31 + value;
            }
        }
        System.out.println(sum);
    }
}
