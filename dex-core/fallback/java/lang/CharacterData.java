package java.lang;

/** Stands in for the JDK's Unicode tables, with the methods that {@link Character} calls for code points past ASCII. */
final class CharacterData {
    private static final CharacterData INSTANCE = new CharacterData();

    /** Turns a Greek letter with a subscript iota into its capital. */
    private static final int IOTA_CAPITAL_OFFSET = 8;

    private CharacterData() {}

    static CharacterData of(int c) {
        return INSTANCE;
    }

    native int getType(int c);

    native boolean isLowerCase(int c);

    native boolean isUpperCase(int c);

    native boolean isOtherAlphabetic(int c);

    native int toLowerCase(int c);

    native int toUpperCaseEx(int c);

    native char[] toUpperCaseCharArray(int c);

    int toUpperCase(int c) {
        int upper = toUpperCaseEx(c);
        if (upper != -1) {
            return upper;
        }
        // Of the letters whose upper case is several, only those with a title case have a single one as well.
        for (int title = c + IOTA_CAPITAL_OFFSET; title <= c + IOTA_CAPITAL_OFFSET + 1; title++) {
            if (getType(title) == Character.TITLECASE_LETTER && toLowerCase(title) == c) {
                return title;
            }
        }
        return c;
    }

    int toTitleCase(int c) {
        // A digraph's title case lies between its upper and its lower case.
        for (int title = c - 1; title <= c + 1; title++) {
            if (getType(title) == Character.TITLECASE_LETTER && toLowerCase(title) == toLowerCase(c)) {
                return title;
            }
        }
        boolean isGeorgian = c >= 0x10d0 && c <= 0x10ff;
        return isGeorgian ? c : toUpperCase(c);
    }

    boolean isWhitespace(int c) {
        return Character.isSpaceChar(c) && c != 0xa0 && c != 0x2007 && c != 0x202f;
    }

    boolean isIdentifierIgnorable(int c) {
        return Character.isISOControl(c) || getType(c) == Character.FORMAT;
    }

    boolean isUnicodeIdentifierStart(int c) {
        return Character.isLetter(c) || getType(c) == Character.LETTER_NUMBER;
    }

    boolean isUnicodeIdentifierPart(int c) {
        int type = getType(c);
        return isUnicodeIdentifierStart(c) || Character.isIdentifierIgnorable(c)
                || type == Character.DECIMAL_DIGIT_NUMBER || type == Character.CONNECTOR_PUNCTUATION
                || type == Character.NON_SPACING_MARK || type == Character.COMBINING_SPACING_MARK;
    }

    boolean isJavaIdentifierStart(int c) {
        int type = getType(c);
        return isUnicodeIdentifierStart(c) || type == Character.CURRENCY_SYMBOL || type == Character.CONNECTOR_PUNCTUATION;
    }

    boolean isJavaIdentifierPart(int c) {
        return isUnicodeIdentifierPart(c) || getType(c) == Character.CURRENCY_SYMBOL;
    }

    int digit(int c, int radix) {
        int value = digitValue(c);
        return value < radix && radix >= Character.MIN_RADIX && radix <= Character.MAX_RADIX ? value : -1;
    }

    private int digitValue(int c) {
        if (getType(c) == Character.DECIMAL_DIGIT_NUMBER) {
            // Digits are encoded in runs of ten, from zero.
            int first = c;
            while (getType(first - 1) == Character.DECIMAL_DIGIT_NUMBER) {
                first--;
            }
            return (c - first) % 10;
        }
        int fullWidthLetter = Character.toLowerCase(c) - 0xff41;
        return fullWidthLetter >= 0 && fullWidthLetter < 26 ? 10 + fullWidthLetter : -1;
    }

    int getNumericValue(int c) {
        int type = getType(c);
        if (type == Character.LETTER_NUMBER || type == Character.OTHER_NUMBER) {
            throw needsJdk("getNumericValue");
        }
        return digitValue(c);
    }

    boolean isIdeographic(int c) {
        throw needsJdk("isIdeographic");
    }

    boolean isMirrored(int c) {
        throw needsJdk("isMirrored");
    }

    byte getDirectionality(int c) {
        throw needsJdk("getDirectionality");
    }

    private static UnsupportedOperationException needsJdk(String method) {
        return new UnsupportedOperationException("Character." + method + " needs a JDK: set JAVA_HOME, or pass --jdk");
    }
}
