package java.lang;

/** Case conversion and caseless comparison of strings, after Unicode's special casing rules. */
final class StringCase {
    private static final int CAPITAL_SIGMA = 0x3a3;
    private static final int CAPITAL_DOTTED_I = 0x130;

    private StringCase() {}

    static String lower(String text, String language) {
        String ascii = hasOwnRules(language) ? null : flipAscii(text, 'A');
        if (ascii != null) {
            return ascii;
        }
        StringBuilder result = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); ) {
            int c = text.codePointAt(i);
            if (hasOwnRules(language)) {
                result.append(Tailored.lower(text, i, language));
            } else if (c == CAPITAL_SIGMA) {
                result.append(endsWord(text, i) ? '\u03c2' : '\u03c3');
            } else if (c == CAPITAL_DOTTED_I) {
                result.append("i\u0307");
            } else {
                result.appendCodePoint(Character.toLowerCase(c));
            }
            i += Character.charCount(c);
        }
        return text.contentEquals(result) ? text : result.toString();
    }

    static String upper(String text, String language) {
        String ascii = hasOwnRules(language) ? null : flipAscii(text, 'a');
        if (ascii != null) {
            return ascii;
        }
        StringBuilder result = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); ) {
            int c = text.codePointAt(i);
            int single = Character.toUpperCaseEx(c);
            if (hasOwnRules(language)) {
                result.append(Tailored.upper(text, i, language));
            } else if (single == Character.ERROR) {
                result.append(Character.toUpperCaseCharArray(c));
            } else {
                result.appendCodePoint(single);
            }
            i += Character.charCount(c);
        }
        return text.contentEquals(result) ? text : result.toString();
    }

    /** Turkish, Azerbaijani and Lithuanian treat the dot of the letter i in their own ways. */
    private static boolean hasOwnRules(String language) {
        return language.equals("tr") || language.equals("az") || language.equals("lt");
    }

    /** Changes the case of the 26 letters from {@code first}. Returns null unless the text is all ASCII. */
    private static String flipAscii(String text, char first) {
        char[] chars = text.value;
        int unchanged = 0;
        while (unchanged < chars.length && chars[unchanged] < 0x80 && (char) (chars[unchanged] - first) >= 26) {
            unchanged++;
        }
        if (unchanged == chars.length) {
            return text;
        }
        char[] result = new char[chars.length];
        int union = 0;
        for (int i = 0; i < chars.length; i++) {
            char c = chars[i];
            union |= c;
            result[i] = (char) (c - first) < 26 ? (char) (c ^ 0x20) : c;
        }
        return union < 0x80 ? new String(result, true) : null;
    }

    /** Whether a cased letter comes before the index, and none after, looking past marks and apostrophes. */
    private static boolean endsWord(String text, int index) {
        int before = index;
        while (before > 0 && isCaseIgnorable(text.codePointBefore(before))) {
            before = text.offsetByCodePoints(before, -1);
        }
        int after = index + 1;
        while (after < text.length() && isCaseIgnorable(text.codePointAt(after))) {
            after = text.offsetByCodePoints(after, 1);
        }
        return before > 0 && isCased(text.codePointBefore(before))
                && !(after < text.length() && isCased(text.codePointAt(after)));
    }

    private static boolean isCased(int c) {
        return Character.isLowerCase(c) || Character.isUpperCase(c) || Character.isTitleCase(c);
    }

    private static boolean isCaseIgnorable(int c) {
        int type = Character.getType(c);
        return type == Character.NON_SPACING_MARK || type == Character.ENCLOSING_MARK || type == Character.FORMAT
                || c == '\'' || c == '.' || c == '\u2019';
    }

    /** Orders two ranges by code point, each mapped to upper and then to lower case. */
    static int compareFolded(char[] left, int i, int leftEnd, char[] right, int j, int rightEnd) {
        while (i < leftEnd && j < rightEnd) {
            int a = left[i];
            int b = right[j];
            if (Character.isSurrogate((char) a) || Character.isSurrogate((char) b)) {
                a = Character.codePointAt(left, i, leftEnd);
                b = Character.codePointAt(right, j, rightEnd);
            }
            if (a != b) {
                int difference = fold(a) - fold(b);
                if (difference != 0) {
                    return difference;
                }
            }
            i += Character.charCount(a);
            j += Character.charCount(b);
        }
        return (leftEnd - i) - (rightEnd - j);
    }

    private static int fold(int c) {
        if (c < 0x80) {
            return c >= 'A' && c <= 'Z' ? c + ('a' - 'A') : c;
        }
        return Character.toLowerCase(Character.toUpperCase(c));
    }

    /** The JDK's tables for the languages with rules of their own. */
    private static final class Tailored {
        static char[] lower(String text, int index, String language) {
            java.util.Locale locale = java.util.Locale.forLanguageTag(language);
            int single = ConditionalSpecialCasing.toLowerCaseEx(text, index, locale);
            return single == Character.ERROR
                    ? ConditionalSpecialCasing.toLowerCaseCharArray(text, index, locale)
                    : Character.toChars(single);
        }

        static char[] upper(String text, int index, String language) {
            java.util.Locale locale = java.util.Locale.forLanguageTag(language);
            int single = ConditionalSpecialCasing.toUpperCaseEx(text, index, locale);
            return single == Character.ERROR
                    ? ConditionalSpecialCasing.toUpperCaseCharArray(text, index, locale)
                    : Character.toChars(single);
        }
    }
}
