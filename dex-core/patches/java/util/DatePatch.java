package java.util;

/** An offset may have a colon, as it has in what {@code toString} writes. */
final class DatePatch {
    private DatePatch() {}

    public static long parse(String text) {
        return call_parse(text == null ? null : text.replaceFirst("(?<=[A-Za-z ])([+-][0-9]{1,2}):([0-9]{2})", "$1$2"));
    }

    private static native long call_parse(String text);
}
