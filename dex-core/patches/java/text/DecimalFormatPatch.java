package java.text;

import java.math.BigDecimal;

/** Keeps binary arithmetic from deciding a tie, which {@link DigitListPatch} is to see. */
final class DecimalFormatPatch {
    private DecimalFormatPatch() {}

    /** Null sends the number the slow way. The fast way is only for two or three decimals. */
    public static String fastFormat(DecimalFormat self, double number) {
        double scaled = Math.abs(number) % 1 * (self.getMaximumFractionDigits() == 2 ? 100 : 1000);
        boolean isNearTie = Math.abs(scaled % 1 - 0.5) < 0.01;
        return isNearTie ? null : call_fastFormat(self, number);
    }

    /** A percentage is multiplied in decimal. */
    public static Object format(DecimalFormat self, double number, Object out, Format.FieldDelegate delegate) {
        if (self.getMultiplier() == 1 || number == 0 || !Double.isFinite(number)) {
            return call_format(self, number, out, delegate);
        }
        return call_format(self, BigDecimal.valueOf(number), out, delegate);
    }

    private static native String call_fastFormat(DecimalFormat self, double number);

    private static native Object call_format(DecimalFormat self, double number, Object out, Format.FieldDelegate delegate);

    private static native Object call_format(DecimalFormat self, BigDecimal number, Object out, Format.FieldDelegate delegate);
}
