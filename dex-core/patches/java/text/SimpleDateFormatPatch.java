package java.text;

import java.util.Calendar;
import java.util.Date;
import java.util.GregorianCalendar;
import java.util.Locale;
import java.util.TimeZone;
import jdk.internal.vm.OnlyOn;
import jdk.internal.vm.ZoneOffsets;

/** Pattern letters mean what Unicode's standard for dates says, and parsing is more lenient. */
final class SimpleDateFormatPatch {
    private static final int NARROW_COUNT = 5;

    private SimpleDateFormatPatch() {}

    /** {@code c} is a weekday that stands alone. {@code b} and {@code B}, the periods of the day, are ignored. */
    public static char[] compile(SimpleDateFormat self, String pattern) {
        StringBuilder plain = new StringBuilder();
        boolean isQuoted = false;
        for (char c : pattern.toCharArray()) {
            isQuoted ^= c == '\'';
            if (isQuoted || c != 'b' && c != 'B') {
                plain.append(c == 'c' && !isQuoted ? 'E' : c);
            }
        }
        return call_compile(self, plain.toString());
    }

    /** A month's name does not depend on whether the pattern has other letters. */
    public static boolean useDateFormatSymbols(SimpleDateFormat self) {
        return self.calendar instanceof GregorianCalendar || call_useDateFormatSymbols(self);
    }

    public static void subFormat(SimpleDateFormat self, int letter, int count, Format.FieldDelegate delegate, Object out,
            boolean usesSymbols) {
        if (letter == DateFormatSymbols.PATTERN_MILLISECOND && count != 3) {
            int fraction = (int) (self.calendar.get(Calendar.MILLISECOND) / 1000.0 * Math.pow(10, count));
            call_zeroPaddingNumber(self, fraction, count, count, out);
            return;
        }
        String text = count < 4 ? null : longForm(self, letter, count);
        if (text == null) {
            call_subFormat(self, letter, count, delegate, out, usesSymbols);
        } else if (out instanceof StringBuffer buffer) {
            buffer.append(text);
        } else {
            appendToNewBuffer(out, text);
        }
    }

    @OnlyOn(25)
    private static void appendToNewBuffer(Object out, String text) {
        Format$StringBufPatch.call_append(out, text);
    }

    /** Null if the JDK writes the field as Android does. */
    private static String longForm(SimpleDateFormat self, int letter, int count) {
        Calendar calendar = self.calendar;
        if (letter == DateFormatSymbols.PATTERN_ZONE_VALUE) {
            String offset = ZoneOffsets.format(calendar.get(Calendar.ZONE_OFFSET) + calendar.get(Calendar.DST_OFFSET));
            return count == 4 ? "GMT" + offset : offset;
        }
        Locale locale = get_locale(self);
        if (count != NARROW_COUNT || locale == null) {
            return null;
        }
        return switch (letter) {
            case DateFormatSymbols.PATTERN_MONTH -> calendar.getDisplayName(Calendar.MONTH, Calendar.NARROW_FORMAT, locale);
            case DateFormatSymbols.PATTERN_MONTH_STANDALONE -> calendar.getDisplayName(Calendar.MONTH, Calendar.NARROW_STANDALONE, locale);
            case DateFormatSymbols.PATTERN_DAY_OF_WEEK -> calendar.getDisplayName(Calendar.DAY_OF_WEEK, Calendar.NARROW_FORMAT, locale);
            default -> null;
        };
    }

    /** The name of a zone in the text does not become the format's zone. */
    public static Date parse(SimpleDateFormat self, String text, ParsePosition position) {
        TimeZone zone = self.getTimeZone();
        try {
            return call_parse(self, text, position);
        } finally {
            self.setTimeZone(zone);
        }
    }

    /** The digits for {@code S} are a fraction of a second, however many there are. */
    public static int subParse(SimpleDateFormat self, String text, int start, int letter, int count, boolean obeysCount,
            boolean[] isAmbiguousYear, ParsePosition position, boolean endsAtMinus, CalendarBuilder fields) {
        int end = call_subParse(self, text, start, letter, count, obeysCount, isAmbiguousYear, position, endsAtMinus, fields);
        if (letter == DateFormatSymbols.PATTERN_MILLISECOND && end > start) {
            double number = 0;
            int digits = 0;
            for (int at = start; at < end; at++) {
                int digit = Character.digit(text.charAt(at), 10);
                if (digit >= 0) {
                    number = number * 10 + digit;
                    digits++;
                }
            }
            fields.set(Calendar.MILLISECOND, (int) (number / Math.pow(10, digits) * 1000));
        }
        return end;
    }

    /** The colon in an offset is optional, except for {@code XXX}. */
    public static int subParseNumericZone(SimpleDateFormat self, String text, int start, int sign, int count, boolean needsColon,
            CalendarBuilder fields) {
        boolean hasColon = text.startsWith(":", start + 1) || text.startsWith(":", start + 2);
        return call_subParseNumericZone(self, text, start, sign, count, hasColon || count == 3, fields);
    }

    /** The dot of an abbreviation may be left out. */
    public static int matchString(SimpleDateFormat self, String text, int start, int field, String[] names, CalendarBuilder fields) {
        int end = call_matchString(self, text, start, field, names, fields);
        if (end > 0) {
            return end;
        }
        String[] undotted = names.clone();
        for (int i = 0; i < names.length; i++) {
            if (names[i] != null && names[i].endsWith(".")) {
                undotted[i] = names[i].substring(0, names[i].length() - 1);
            }
        }
        return call_matchString(self, text, start, field, undotted, fields);
    }

    private static native char[] call_compile(SimpleDateFormat self, String pattern);

    private static native void call_subFormat(SimpleDateFormat self, int letter, int count, Format.FieldDelegate delegate, Object out,
            boolean usesSymbols);

    private static native void call_zeroPaddingNumber(SimpleDateFormat self, int value, int fewestDigits, int mostDigits, Object out);

    private static native boolean call_useDateFormatSymbols(SimpleDateFormat self);

    private static native Date call_parse(SimpleDateFormat self, String text, ParsePosition position);

    private static native int call_subParse(SimpleDateFormat self, String text, int start, int letter, int count, boolean obeysCount,
            boolean[] isAmbiguousYear, ParsePosition position, boolean endsAtMinus, CalendarBuilder fields);

    private static native int call_subParseNumericZone(SimpleDateFormat self, String text, int start, int sign, int count,
            boolean needsColon, CalendarBuilder fields);

    private static native int call_matchString(SimpleDateFormat self, String text, int start, int field, String[] names,
            CalendarBuilder fields);

    private static native Locale get_locale(SimpleDateFormat self);
}
