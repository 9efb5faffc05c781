package java.lang;

import java.util.Locale;

/** Answers questions about the default locale without loading {@link Locale}, for as long as nothing else has. */
final class DefaultLocale {
    /** Whether {@link Locale} must be asked: it is loaded, or the command line chose a locale. */
    private static boolean live = !"en".equals(SystemProperties.initial("user.language"))
            || !"US".equals(SystemProperties.initial("user.country"))
            || SystemProperties.initial("user.language.format") != null;

    private DefaultLocale() {}

    private static boolean isLive() {
        if (!live && isLocaleLoaded()) {
            live = true;
        }
        return live;
    }

    static String language() {
        return isLive() ? Locale.getDefault().getLanguage() : "en";
    }

    /** Whether the default locale writes numbers as {@code 1,234.5}. */
    static boolean formatsPlainly() {
        return !isLive() || formatsPlainly(Locale.getDefault(Locale.Category.FORMAT));
    }

    static boolean formatsPlainly(Locale locale) {
        return Locale.US.equals(locale) || Locale.ROOT.equals(locale) || Locale.ENGLISH.equals(locale);
    }

    private static native boolean isLocaleLoaded();
}
