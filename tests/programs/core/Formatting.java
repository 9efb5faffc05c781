/** The part of String.format that needs no JDK. */
public class Formatting {
    static void row(String formats, Object... values) {
        for (String format : formats.split(" ")) {
            for (Object value : values) {
                System.out.printf(format + "|", value);
            }
            System.out.printf("%n");
        }
    }

    public static void main(String[] args) {
        row("%d %5d %-5d %05d %+d %,d %+,015d %x %08X %o", 0, -7, 1234567, (byte) -1, (short) -300, Long.MIN_VALUE);
        row("%f %.0f %.2f %10.3f %-10.1f %+010.2f %,.2f %.20f %e %.0e %012.3e",
                0.0, -0.0, 0.5, 1.005, 0.125, 999.9996, -1e-7, 0.1f, 1234567.891, 1e22, 9.9999999e-5, 0.05, 1e-300,
                Double.NaN, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
        row("%s %8s %-8s %.2s %b %6.3b", "text", null, 1.5, 'c', false, new StringBuilder("sb"), Thread.State.NEW);
        System.out.println(String.format("%c%3c 100%% %s", 'a', 'b', "extra", "ignored"));
    }
}
