package java.util;

import jdk.internal.vm.ZoneOffsets;

/** American English abbreviates only the zones of North America, and GMT and UTC. {@code Date.toString} uses it. */
final class TimeZonePatch {
    private static final int HOUR = 3_600_000;

    private TimeZonePatch() {}

    public static String getDisplayName(TimeZone self, boolean isDaylight, int style, Locale locale) {
        String name = call_getDisplayName(self, isDaylight, style, locale);
        boolean isAmerican = locale.equals(Locale.US) || locale.equals(Locale.ENGLISH);
        if (style != TimeZone.SHORT || !isAmerican || isKnown(name, self)) {
            return name;
        }
        return "GMT" + ZoneOffsets.format(self.getRawOffset() + (isDaylight ? self.getDSTSavings() : 0));
    }

    /** Other zones have the same letters: "CST" is also China's time, and Cuba's. */
    private static boolean isKnown(String name, TimeZone zone) {
        int offset = zone.getRawOffset();
        return switch (name) {
            case "GMT", "UTC" -> offset == 0;
            case "AST", "ADT" -> offset == -4 * HOUR;
            case "EST", "EDT" -> offset == -5 * HOUR;
            case "CST", "CDT" -> offset == -6 * HOUR;
            case "MST", "MDT" -> offset == -7 * HOUR;
            case "PST", "PDT" -> offset == -8 * HOUR;
            case "AKST", "AKDT" -> offset == -9 * HOUR;
            case "HST", "HDT", "HAST", "HADT" -> offset == -10 * HOUR;
            default -> false;
        };
    }

    private static native String call_getDisplayName(TimeZone self, boolean isDaylight, int style, Locale locale);
}
