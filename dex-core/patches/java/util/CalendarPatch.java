package java.util;

/** The calendar is Gregorian in every locale, and a null locale means the default. */
final class CalendarPatch {
    private CalendarPatch() {}

    public static Calendar createCalendar(TimeZone zone, Locale locale) {
        return new GregorianCalendar(zone, locale);
    }

    public static TimeZone defaultTimeZone(Locale locale) {
        return locale == null ? TimeZone.getDefault() : call_defaultTimeZone(locale);
    }

    public static void setWeekCountData(Calendar self, Locale locale) {
        call_setWeekCountData(self, locale == null ? Locale.getDefault() : locale);
    }

    private static native TimeZone call_defaultTimeZone(Locale locale);

    private static native void call_setWeekCountData(Calendar self, Locale locale);
}
