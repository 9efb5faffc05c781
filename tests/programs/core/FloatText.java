/** Floating-point values to and from text. */
public class FloatText {
    static long seed = 3;

    static long next() {
        seed = seed * 6364136223846793005L + 1442695040888963407L;
        return seed ^ seed >>> 29;
    }

    public static void main(String[] args) {
        double[] values = {
            0, -0.0, 1, 100, 1e7, 9999999.5, 0.001, 9.99e-4, 0.1 + 0.2, 1 / 3.0, 2e23, 1e23, 123456789, 0x1p62, 0x1p63,
            2.82879384806159e17, 0x1p-44, 0x1p-126, 0x1p-149, Double.MIN_VALUE, Double.MIN_NORMAL, Double.MAX_VALUE,
            Float.MAX_VALUE, Double.NaN, Double.NEGATIVE_INFINITY,
        };
        for (double value : values) {
            System.out.println(value + " " + (float) value + " " + Double.toHexString(value) + " " + Float.toHexString((float) value));
        }
        int digest = 0;
        for (int i = 0; i < 600; i++) {
            double value = Math.scalb((double) (next() >> 11), i % 120 - 100);
            digest = digest * 31 + Double.toString(value).hashCode() + Float.toString((float) value).hashCode();
            double any = Double.longBitsToDouble(next());
            if (Double.compare(Double.parseDouble(Double.toString(any)), any) != 0) {
                System.out.println("lost " + any);
            }
        }
        System.out.println(digest);
        String texts = " 1.5 |+.5e1f|5.|-0|1e400|1e-400|0x1.8p1|0X.1P-1070d|0x1.000001p0|0x1.0000010000000000001p0|"
                + "0x1p99999999999|0x1.cp-1073|-NaN|+Infinity|inf|nan|Infinityf||.|e5|1e|1.2.3|0x1|--1|1.00000017881393421514957253748434595763683319091796875001";
        for (String text : texts.split("\\|")) {
            try {
                System.out.println(Double.parseDouble(text) + " " + Float.parseFloat(text));
            } catch (NumberFormatException e) {
                System.out.println(e.getMessage());
            }
        }
    }
}
