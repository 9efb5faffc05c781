package sun.util.locale.provider;

import java.util.Calendar;

/** The patterns of dates and times. */
final class LocaleResourcesPatch {
    private static final int NO_STYLE = -1;
    private static final char NARROW_SPACE = '\u202f';

    private LocaleResourcesPatch() {}

    /** In {@code java.text}, only a space stands between a date and a time, whatever the locale. */
    public static String getDateTimePattern(LocaleResources self, int timeStyle, int dateStyle, Calendar calendar) {
        if (timeStyle < 0 || dateStyle < 0) {
            return call_getDateTimePattern(self, timeStyle, dateStyle, calendar);
        }
        return call_getDateTimePattern(self, NO_STYLE, dateStyle, calendar)
                + " " + call_getDateTimePattern(self, timeStyle, NO_STYLE, calendar);
    }

    /** Newer JDKs put a narrow space before "PM", which Android keeps out. */
    public static String getDateTimePattern(LocaleResources self, String prefix, String key, int style, String calendar) {
        String pattern = call_getDateTimePattern(self, prefix, key, style, calendar);
        return pattern == null || !key.equals("TimePatterns") ? pattern : pattern.replace(NARROW_SPACE, ' ');
    }

    private static native String call_getDateTimePattern(LocaleResources self, int timeStyle, int dateStyle, Calendar calendar);

    private static native String call_getDateTimePattern(LocaleResources self, String prefix, String key, int style, String calendar);
}
