//! compiled: ->identities( ->intrinsics( ->kernels(
/** NaN, signed zeros and rounding survive optimisation: nothing is reassociated, fused or folded wrongly. */
public class FloatingPoint {
    static final double[] VALUES = {1.5, 0.0, -0.0, -2.5, 0.1, 0.49999999999999994, 1e17, -1e300, 4.9e-324,
        Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, Double.NaN};

    static long mix(long hash, double value) {
        return Long.rotateLeft(hash, 7) * 31 + Double.doubleToLongBits(value);
    }

    static long identities(double x, double y) {
        long hash = mix(mix(mix(mix(0, x + 0.0), x * 0.0), x - x), 0.0 - x);
        hash = mix(mix(mix(mix(hash, x / x), x / 10), x * y + 0.1), (x + y) - y);
        hash = mix(mix(mix(hash, x < y ? x : y), !(x >= y) ? x : y), (float) x * (float) y);
        return hash + (x == x ? 1 : 0) + (x != y ? 2 : 0) + (int) x + (long) y + (char) x + (byte) (float) y;
    }

    static long intrinsics(double x, double y) {
        long hash = mix(mix(mix(mix(0, Math.min(x, y)), Math.max(x, y)), Math.abs(x)), Math.sqrt(x));
        hash = mix(mix(mix(mix(hash, Math.floor(x)), Math.ceil(-x)), Math.rint(x)), x % y);
        hash = mix(mix(hash, Math.min((float) x, (float) y)), Math.max((float) x, (float) y));
        return hash + Math.round(x) + Math.round((float) y) + Double.compare(x, y);
    }

    static long kernels(float[] a, float[] b, int[] rounded, float special) {
        for (int i = 0; i < a.length; i++) {
            a[i] = 1f / (i + 1);
        }
        a[21] = special;
        for (int i = 0; i < a.length; i++) {
            b[i] = a[i] * 1000.1f + a[i];
        }
        for (int i = 0; i < a.length; i++) {
            rounded[i] = (int) b[i];
        }
        float sum = 0;
        float least = Float.MAX_VALUE;
        for (int i = 0; i < a.length; i++) {
            sum += b[i];
            least = Math.min(least, b[i]);
        }
        return mix(mix(rounded[21] + rounded[36], sum), least);
    }

    public static void main(String[] args) {
        float[] a = new float[37];
        float[] b = new float[37];
        int[] rounded = new int[37];
        long warm = 0;
        for (int i = 1; i < 80; i++) {
            warm += identities(i, 40.5) + intrinsics(i, 40.5) + kernels(a, b, rounded, i);
        }
        System.out.println(warm);
        for (double x : VALUES) {
            long identities = 0;
            long intrinsics = 0;
            for (double y : VALUES) {
                identities = identities * 33 + identities(x, y);
                intrinsics = intrinsics * 33 + intrinsics(x, y);
            }
            System.out.println(x + " " + identities + " " + intrinsics + " " + kernels(a, b, rounded, (float) x));
        }
    }
}
