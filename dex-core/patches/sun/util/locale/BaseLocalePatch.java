package sun.util.locale;

/** Hebrew, Indonesian and Yiddish keep their old codes. */
final class BaseLocalePatch {
    private BaseLocalePatch() {}

    public static String convertOldISOCodes(String language) {
        return switch (language) {
            case "he" -> "iw";
            case "id" -> "in";
            case "yi" -> "ji";
            default -> language;
        };
    }
}
