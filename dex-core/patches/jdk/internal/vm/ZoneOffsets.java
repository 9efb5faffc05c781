package jdk.internal.vm;

/** The offsets of time zones, as text. */
public final class ZoneOffsets {
    private ZoneOffsets() {}

    /** Such as {@code +05:30}. */
    public static String format(int millis) {
        int minutes = Math.abs(millis / 60_000);
        return (millis < 0 ? "-" : "+") + twoDigits(minutes / 60) + ":" + twoDigits(minutes % 60);
    }

    private static String twoDigits(int number) {
        return (number < 10 ? "0" : "") + number;
    }
}
