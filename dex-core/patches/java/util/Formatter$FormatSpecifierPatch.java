package java.util;

/** {@code %0$s} takes the next argument, as {@code %s} does. */
final class Formatter$FormatSpecifierPatch {
    private Formatter$FormatSpecifierPatch() {}

    public static void index(Object self, String format, int start, int end) {
        if (!format.startsWith("0$", start)) {
            call_index(self, format, start, end);
        }
    }

    private static native void call_index(Object self, String format, int start, int end);
}
