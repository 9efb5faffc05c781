package java.util.regex;

import java.util.Locale;

/** Unicode's case folding, derived from the JDK's mappings to upper and lower case. */
final class CaseFolding {
    private static final int DOTTED_CAPITAL_I = 0x130;
    private static final int DOTLESS_I = 0x131;

    /** Letters that no case mapping leads to, such as the final sigma; and, at the same places, what they fold to. */
    private static final String VARIANTS = "\u00b5\u017f\u0345\u03c2\u03d0\u03d1\u03d5\u03d6\u03f0\u03f1\u03f4\u03f5"
            + "\u1c80\u1c81\u1c82\u1c83\u1c84\u1c85\u1c86\u1c87\u1c88\u1e9b\u1e9e\u1fbe\u2126\u212a\u212b";
    private static final String FOLDED_VARIANTS = "\u03bcs\u03b9\u03c3\u03b2\u03b8\u03c6\u03c0\u03ba\u03c1\u03b8\u03b5"
            + "\u0432\u0434\u043e\u0441\u0442\u0442\u044a\u0463\ua64b\u1e61\u00df\u03b9\u03c9k\u00e5";

    private CaseFolding() {}

    /** The folding of one character to one. */
    static int simple(int c) {
        if (c < 128) {
            return ASCII.toLower(c);
        }
        return c == DOTTED_CAPITAL_I || c == DOTLESS_I ? c : Character.toLowerCase(Character.toUpperCase(c));
    }

    /** The folding in which one character may become up to three, as a sharp s becomes "ss". */
    static String full(int c) {
        if (c == DOTTED_CAPITAL_I) {
            return "i\u0307";
        }
        String folded = Character.toString(simple(c));
        String capitals = folded.toUpperCase(Locale.ROOT);
        if (capitals.length() == folded.length()) {
            return folded;
        }
        StringBuilder expansion = new StringBuilder();
        for (int i = 0; i < capitals.length(); i++) {
            expansion.appendCodePoint(simple(capitals.charAt(i)));
        }
        return expansion.toString();
    }

    static String full(CharSequence text) {
        StringBuilder folded = new StringBuilder();
        for (int i = 0; i < text.length(); ) {
            int c = Character.codePointAt(text, i);
            if (c < 128) {
                folded.append((char) ASCII.toLower(c));
            } else {
                folded.append(full(c));
            }
            i += Character.charCount(c);
        }
        return folded.toString();
    }

    /** Whether a set has any character that folds to the same as this one. */
    static boolean hasAnyCase(CharSet set, int c) {
        int folded = simple(c);
        if (set.is(c) || set.is(folded)) {
            return true;
        }
        if (c == DOTTED_CAPITAL_I || c == DOTLESS_I) {
            return false;
        }
        if (set.is(Character.toUpperCase(folded)) || set.is(Character.toTitleCase(folded))) {
            return true;
        }
        for (int at = FOLDED_VARIANTS.indexOf(folded); at >= 0; at = FOLDED_VARIANTS.indexOf(folded, at + 1)) {
            if (set.is(VARIANTS.charAt(at))) {
                return true;
            }
        }
        return false;
    }
}
