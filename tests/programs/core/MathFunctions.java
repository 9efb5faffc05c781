/** StrictMath to the last bit, and the exact functions of Math on special and ordinary values. */
public class MathFunctions {
    static final double[] SPECIAL = {
        0, -0.0, 1, -1, 0.5, -0.5, 2.5, -2.5, 0.49999999999999994, 4503599627370497.0, 1e19, -1e19, Double.MIN_VALUE,
        Float.MIN_VALUE, Double.MAX_VALUE, Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY,
    };

    static double apply(int function, double x, double y) {
        float f = (float) x;
        return switch (function) {
            case 0 -> StrictMath.sin(x);
            case 1 -> StrictMath.cos(x);
            case 2 -> StrictMath.tan(x);
            case 3 -> StrictMath.asin(x) + StrictMath.acos(y);
            case 4 -> StrictMath.atan(x);
            case 5 -> StrictMath.atan2(x, y);
            case 6 -> StrictMath.exp(x);
            case 7 -> StrictMath.log(x);
            case 8 -> StrictMath.log10(x);
            case 9 -> StrictMath.cbrt(x);
            case 10 -> StrictMath.sinh(x);
            case 11 -> StrictMath.cosh(x);
            case 12 -> StrictMath.tanh(x);
            case 13 -> StrictMath.expm1(x);
            case 14 -> StrictMath.log1p(x);
            case 15 -> StrictMath.pow(x, y);
            case 16 -> StrictMath.hypot(x, y);
            case 17 -> StrictMath.IEEEremainder(x, y);
            case 18 -> Math.min(x, y);
            case 19 -> Math.max(x, y);
            case 20 -> Math.min(f, (float) y);
            case 21 -> Math.max(f, (float) y);
            case 22 -> Math.abs(x);
            case 23 -> Math.round(x) % 1000 + Math.round(f) * 1000.0;
            case 24 -> Math.rint(x);
            case 25 -> Math.floor(x) * Math.ceil(y);
            case 26 -> Math.ulp(x);
            case 27 -> Math.ulp(f);
            case 28 -> Math.nextAfter(x, y);
            case 29 -> Math.nextAfter(f, y);
            case 30 -> Math.scalb(x, (int) (y * 430));
            case 31 -> Math.scalb(f, (int) (y * 56));
            case 32 -> StrictMath.copySign(x, y) * Math.signum(y);
            case 33 -> Math.getExponent(x) * 1000 + Math.getExponent(f);
            case 34 -> Math.toRadians(x) + Math.toDegrees(y);
            case 35 -> Math.fma(x, y, -(x * y));
            default -> Double.compare(x, y) * 3 + Float.compare(f, (float) y);
        };
    }

    public static void main(String[] args) {
        for (int function = 0; function <= 36; function++) {
            long digest = 0;
            for (double x : SPECIAL) {
                for (double y : SPECIAL) {
                    digest = digest * 31 + Double.hashCode(apply(function, x, y));
                }
            }
            long seed = 4;
            for (int i = 0; i < 3000; i++) {
                seed = seed * 6364136223846793005L + 1442695040888963407L;
                double x = Math.scalb((double) (seed >> 11), i % 20 - 62);
                digest = digest * 31 + Double.hashCode(apply(function, x, (int) seed * 0x1p-29));
            }
            System.out.println(function + ": " + digest);
        }
        for (int i = -5; i <= 22; i += 3) {
            System.out.print(Math.log10(Double.parseDouble("1e" + i)) + " " + Math.pow(10, Math.abs(i)) + " ");
        }
        System.out.println(Math.sin(Math.PI) + " " + Math.log(Math.E) + " " + Math.pow(-1, 1 / 0.0) + " " + StrictMath.sin(1e22));
    }
}
