package java.util;

/** The calendar is Gregorian in every locale. */
final class CalendarPatch {
    private CalendarPatch() {}

    public static Calendar createCalendar(TimeZone zone, Locale locale) {
        return new GregorianCalendar(zone, locale);
    }
}
