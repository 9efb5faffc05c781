package android.text.format;

import java.text.DateFormatSymbols;
import java.util.Calendar;
import java.util.Date;
import java.util.GregorianCalendar;
import java.util.Locale;
import java.util.TimeZone;

/** Formats a date by a pattern. Unlike {@code SimpleDateFormat}, it copies the letters that it does not know. */
public class DateFormat {
    private static final char QUOTE = '\'';

    public DateFormat() {}

    public static CharSequence format(CharSequence pattern, long millis) {
        return format(pattern, new Date(millis));
    }

    public static CharSequence format(CharSequence pattern, Date date) {
        Calendar calendar = new GregorianCalendar();
        calendar.setTime(date);
        return format(pattern, calendar);
    }

    public static CharSequence format(CharSequence pattern, Calendar date) {
        StringBuilder text = new StringBuilder();
        boolean isQuoted = false;
        for (int at = 0; at < pattern.length();) {
            char c = pattern.charAt(at);
            int count = 1;
            while (at + count < pattern.length() && pattern.charAt(at + count) == c) {
                count++;
            }
            at += count;
            if (c == QUOTE) {
                text.append("'".repeat(count / 2));
                isQuoted ^= count % 2 == 1;
            } else {
                text.append(isQuoted ? String.valueOf(c).repeat(count) : field(date, c, count));
            }
        }
        return text.toString();
    }

    private static String field(Calendar date, char letter, int count) {
        int hour = date.get(Calendar.HOUR);
        return switch (letter) {
            case 'y' -> count > 2 ? number(date.get(Calendar.YEAR), 1) : number(date.get(Calendar.YEAR) % 100, 2);
            case 'M', 'L' -> count > 2 && count < 6
                    ? name(date, Calendar.MONTH, count, letter == 'L') : number(date.get(Calendar.MONTH) + 1, count);
            case 'd' -> number(date.get(Calendar.DAY_OF_MONTH), count);
            case 'E', 'c' -> name(date, Calendar.DAY_OF_WEEK, count, letter == 'c');
            case 'a', 'A' -> new DateFormatSymbols(Locale.getDefault()).getAmPmStrings()[date.get(Calendar.AM_PM)];
            case 'h' -> number(hour == 0 ? 12 : hour, count);
            case 'K' -> number(hour, count);
            case 'H', 'k' -> number(date.get(Calendar.HOUR_OF_DAY), count);
            case 'm' -> number(date.get(Calendar.MINUTE), count);
            case 's' -> number(date.get(Calendar.SECOND), count);
            case 'z' -> count == 1 ? offset(date) : date.getTimeZone().getDisplayName(isSummer(date), TimeZone.SHORT);
            default -> String.valueOf(letter).repeat(count);
        };
    }

    private static String number(int value, int fewestDigits) {
        return String.format(Locale.getDefault(), "%0" + fewestDigits + "d", value);
    }

    private static String name(Calendar date, int field, int count, boolean standsAlone) {
        int style = switch (count) {
            case 4 -> standsAlone ? Calendar.LONG_STANDALONE : Calendar.LONG_FORMAT;
            case 5 -> standsAlone ? Calendar.NARROW_STANDALONE : Calendar.NARROW_FORMAT;
            default -> standsAlone ? Calendar.SHORT_STANDALONE : Calendar.SHORT_FORMAT;
        };
        return date.getDisplayName(field, style, Locale.getDefault());
    }

    private static boolean isSummer(Calendar date) {
        return date.get(Calendar.DST_OFFSET) != 0;
    }

    private static String offset(Calendar date) {
        int minutes = (date.get(Calendar.ZONE_OFFSET) + date.get(Calendar.DST_OFFSET)) / 60_000;
        return (minutes < 0 ? "-" : "+") + number(Math.abs(minutes) / 60, 2) + number(Math.abs(minutes) % 60, 2);
    }
}
