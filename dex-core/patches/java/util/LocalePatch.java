package java.util;

/** A region of three characters, such as that of {@code es-419}, is its own long code. */
final class LocalePatch {
    private LocalePatch() {}

    public static String getISO3Country(Locale self) {
        return self.getCountry().length() == 3 ? self.getCountry() : call_getISO3Country(self);
    }

    private static native String call_getISO3Country(Locale self);
}
