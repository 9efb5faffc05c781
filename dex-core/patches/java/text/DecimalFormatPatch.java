package java.text;

import java.math.BigDecimal;
import jdk.internal.vm.OnlyOn;

/**
 * Keeps binary arithmetic from deciding a tie, which {@link DigitListPatch} is to see, and adds {@link TwoGroupSizes}.
 *
 * <p>A patch cannot add a field. So the second size of group is kept above the low byte of {@code serialVersionOnStream},
 * which {@code clone} copies and the JDK only compares with old versions.
 */
final class DecimalFormatPatch {
    private DecimalFormatPatch() {}

    /** Null sends the number the slow way. The fast way is only for two or three decimals. */
    public static String fastFormat(DecimalFormat self, double number) {
        double scaled = Math.abs(number) % 1 * (self.getMaximumFractionDigits() == 2 ? 100 : 1000);
        boolean isNearTie = Math.abs(scaled % 1 - 0.5) < 0.01;
        return isNearTie || otherGroupSize(self) > 0 ? null : call_fastFormat(self, number);
    }

    /** A percentage is multiplied in decimal. */
    public static Object format(DecimalFormat self, double number, Object out, Format.FieldDelegate delegate) {
        if (self.getMultiplier() == 1 || number == 0 || !Double.isFinite(number)) {
            return call_format(self, number, out, delegate);
        }
        return call_format(self, BigDecimal.valueOf(number), out, delegate);
    }

    public static void applyPattern(DecimalFormat self, String pattern, boolean isLocal) {
        call_applyPattern(self, pattern, isLocal);
        DecimalFormatSymbols symbols = get_symbols(self);
        char separator = isLocal ? symbols.getGroupingSeparator() : ',';
        char endOfHalf = isLocal ? symbols.getPatternSeparator() : ';';
        int size = TwoGroupSizes.otherSize(pattern, separator, endOfHalf, self.getGroupingSize());
        set_serialVersionOnStream(self, size << Byte.SIZE | get_serialVersionOnStream(self) & 0xff);
    }

    /** 0 if all groups have one size, or if there are none. */
    private static int otherGroupSize(DecimalFormat self) {
        boolean hasGroups = self.isGroupingUsed() && self.getGroupingSize() > 0;
        return hasGroups ? get_serialVersionOnStream(self) >>> Byte.SIZE : 0;
    }

    /** ICU writes optional digits before a zero only to show the groups, and shows both their sizes. */
    public static String toPattern(DecimalFormat self, boolean isLocal) {
        DecimalFormatSymbols symbols = get_symbols(self);
        char optional = isLocal ? symbols.getDigit() : '#';
        char zero = isLocal ? symbols.getZeroDigit() : '0';
        char separator = isLocal ? symbols.getGroupingSeparator() : ',';
        String pattern = call_toPattern(self, isLocal);
        if (get_useExponentialNotation(self)) {
            return pattern;
        }
        if (otherGroupSize(self) > 0) {
            String lastGroup = "" + optional + separator;
            String otherGroup = String.valueOf(optional).repeat(otherGroupSize(self)) + separator;
            return pattern.replace(lastGroup, lastGroup + otherGroup);
        }
        String needless = "" + optional + zero;
        while (!self.isGroupingUsed() && pattern.contains(needless)) {
            pattern = pattern.replace(needless, String.valueOf(zero));
        }
        return pattern;
    }

    /** Writes the number without its prefix and suffix. */
    public static void subformatNumber(DecimalFormat self, Object out, Format.FieldDelegate delegate, boolean isNegative,
            boolean isInteger, int mostWhole, int fewestWhole, int mostDecimals, int fewestDecimals) {
        int otherSize = otherGroupSize(self);
        if (otherSize == 0 || get_useExponentialNotation(self)) {
            call_subformatNumber(self, out, delegate, isNegative, isInteger, mostWhole, fewestWhole, mostDecimals, fewestDecimals);
            return;
        }
        CharSequence text = out instanceof StringBuffer buffer ? buffer : textOfNewBuffer(out);
        int start = text.length();
        call_subformatNumber(self, out, delegate, isNegative, isInteger, mostWhole, fewestWhole, mostDecimals, fewestDecimals);
        DecimalFormatSymbols symbols = get_symbols(self);
        char separator = get_isCurrencyFormat(self) ? symbols.getMonetaryGroupingSeparator() : symbols.getGroupingSeparator();
        String written = text.subSequence(start, text.length()).toString();
        String number = TwoGroupSizes.regroup(written, separator, self.getGroupingSize(), otherSize);
        if (text instanceof StringBuffer buffer) {
            buffer.replace(start, buffer.length(), number);
        } else {
            ((StringBuilder) text).replace(start, text.length(), number);
        }
    }

    @OnlyOn(25)
    private static CharSequence textOfNewBuffer(Object out) {
        if (Format$StringBufPatch.call_isProxyStringBuilder(out)) {
            return Format$StringBufPatch.call_asStringBuilder(out);
        }
        return Format$StringBufPatch.call_asStringBuffer(out);
    }

    private static native String call_fastFormat(DecimalFormat self, double number);

    private static native Object call_format(DecimalFormat self, double number, Object out, Format.FieldDelegate delegate);

    private static native Object call_format(DecimalFormat self, BigDecimal number, Object out, Format.FieldDelegate delegate);

    private static native void call_applyPattern(DecimalFormat self, String pattern, boolean isLocal);

    private static native String call_toPattern(DecimalFormat self, boolean isLocal);

    private static native void call_subformatNumber(DecimalFormat self, Object out, Format.FieldDelegate delegate, boolean isNegative,
            boolean isInteger, int mostWhole, int fewestWhole, int mostDecimals, int fewestDecimals);

    private static native DecimalFormatSymbols get_symbols(DecimalFormat self);

    private static native boolean get_isCurrencyFormat(DecimalFormat self);

    private static native boolean get_useExponentialNotation(DecimalFormat self);

    private static native int get_serialVersionOnStream(DecimalFormat self);

    private static native void set_serialVersionOnStream(DecimalFormat self, int version);
}
