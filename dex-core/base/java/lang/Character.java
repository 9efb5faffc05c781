package java.lang;

import java.io.Serializable;
import java.lang.constant.Constable;
import java.lang.constant.ConstantDescs;
import java.lang.constant.DynamicConstantDesc;
import java.util.Optional;

/**
 * A boxed char, and Unicode properties. ASCII is answered here, and the rest by {@code CharacterData}: the JDK's, so that
 * its regular expressions and text classes agree with us, or a stand-in when there is no JDK.
 */
public final class Character implements Serializable, Comparable<Character>, Constable {
    private static final long serialVersionUID = 3786198910865385080L;

    public static final int MIN_RADIX = 2;
    public static final int MAX_RADIX = 36;
    public static final int SIZE = 16;
    public static final int BYTES = 2;
    public static final char MIN_VALUE = 0x0000;
    public static final char MAX_VALUE = 0xffff;
    public static final char MIN_HIGH_SURROGATE = 0xd800;
    public static final char MAX_HIGH_SURROGATE = 0xdbff;
    public static final char MIN_LOW_SURROGATE = 0xdc00;
    public static final char MAX_LOW_SURROGATE = 0xdfff;
    public static final char MIN_SURROGATE = 0xd800;
    public static final char MAX_SURROGATE = 0xdfff;
    public static final int MIN_CODE_POINT = 0;
    public static final int MIN_SUPPLEMENTARY_CODE_POINT = 0x10000;
    public static final int MAX_CODE_POINT = 0x10ffff;
    public static final byte UNASSIGNED = 0;
    public static final byte UPPERCASE_LETTER = 1;
    public static final byte LOWERCASE_LETTER = 2;
    public static final byte TITLECASE_LETTER = 3;
    public static final byte MODIFIER_LETTER = 4;
    public static final byte OTHER_LETTER = 5;
    public static final byte NON_SPACING_MARK = 6;
    public static final byte ENCLOSING_MARK = 7;
    public static final byte COMBINING_SPACING_MARK = 8;
    public static final byte DECIMAL_DIGIT_NUMBER = 9;
    public static final byte LETTER_NUMBER = 10;
    public static final byte OTHER_NUMBER = 11;
    public static final byte SPACE_SEPARATOR = 12;
    public static final byte LINE_SEPARATOR = 13;
    public static final byte PARAGRAPH_SEPARATOR = 14;
    public static final byte CONTROL = 15;
    public static final byte FORMAT = 16;
    public static final byte PRIVATE_USE = 18;
    public static final byte SURROGATE = 19;
    public static final byte DASH_PUNCTUATION = 20;
    public static final byte START_PUNCTUATION = 21;
    public static final byte END_PUNCTUATION = 22;
    public static final byte CONNECTOR_PUNCTUATION = 23;
    public static final byte OTHER_PUNCTUATION = 24;
    public static final byte MATH_SYMBOL = 25;
    public static final byte CURRENCY_SYMBOL = 26;
    public static final byte MODIFIER_SYMBOL = 27;
    public static final byte OTHER_SYMBOL = 28;
    public static final byte INITIAL_QUOTE_PUNCTUATION = 29;
    public static final byte FINAL_QUOTE_PUNCTUATION = 30;
    public static final byte DIRECTIONALITY_UNDEFINED = -1;
    public static final byte DIRECTIONALITY_LEFT_TO_RIGHT = 0;
    public static final byte DIRECTIONALITY_RIGHT_TO_LEFT = 1;
    public static final byte DIRECTIONALITY_RIGHT_TO_LEFT_ARABIC = 2;
    public static final byte DIRECTIONALITY_EUROPEAN_NUMBER = 3;
    public static final byte DIRECTIONALITY_EUROPEAN_NUMBER_SEPARATOR = 4;
    public static final byte DIRECTIONALITY_EUROPEAN_NUMBER_TERMINATOR = 5;
    public static final byte DIRECTIONALITY_ARABIC_NUMBER = 6;
    public static final byte DIRECTIONALITY_COMMON_NUMBER_SEPARATOR = 7;
    public static final byte DIRECTIONALITY_NONSPACING_MARK = 8;
    public static final byte DIRECTIONALITY_BOUNDARY_NEUTRAL = 9;
    public static final byte DIRECTIONALITY_PARAGRAPH_SEPARATOR = 10;
    public static final byte DIRECTIONALITY_SEGMENT_SEPARATOR = 11;
    public static final byte DIRECTIONALITY_WHITESPACE = 12;
    public static final byte DIRECTIONALITY_OTHER_NEUTRALS = 13;
    public static final byte DIRECTIONALITY_LEFT_TO_RIGHT_EMBEDDING = 14;
    public static final byte DIRECTIONALITY_LEFT_TO_RIGHT_OVERRIDE = 15;
    public static final byte DIRECTIONALITY_RIGHT_TO_LEFT_EMBEDDING = 16;
    public static final byte DIRECTIONALITY_RIGHT_TO_LEFT_OVERRIDE = 17;
    public static final byte DIRECTIONALITY_POP_DIRECTIONAL_FORMAT = 18;
    public static final byte DIRECTIONALITY_LEFT_TO_RIGHT_ISOLATE = 19;
    public static final byte DIRECTIONALITY_RIGHT_TO_LEFT_ISOLATE = 20;
    public static final byte DIRECTIONALITY_FIRST_STRONG_ISOLATE = 21;
    public static final byte DIRECTIONALITY_POP_DIRECTIONAL_ISOLATE = 22;

    @SuppressWarnings("unchecked")
    public static final Class<Character> TYPE = (Class<Character>) char[].class.getComponentType();

    /** What {@link #toUpperCaseEx} returns when the result is more than one character. */
    static final int ERROR = -1;

    private static final int LETTERS = 1 << UPPERCASE_LETTER | 1 << LOWERCASE_LETTER | 1 << TITLECASE_LETTER
            | 1 << MODIFIER_LETTER | 1 << OTHER_LETTER;
    private static final int SEPARATORS = 1 << SPACE_SEPARATOR | 1 << LINE_SEPARATOR | 1 << PARAGRAPH_SEPARATOR;

    private final char value;

    public Character(char value) {
        this.value = value;
    }

    public char charValue() {
        return value;
    }

    @Override
    public String toString() {
        return toString(value);
    }

    @Override
    public int hashCode() {
        return hashCode(value);
    }

    public static int hashCode(char value) {
        return value;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Character && value == ((Character) other).value;
    }

    @Override
    public int compareTo(Character other) {
        return compare(value, other.value);
    }

    @Override
    public Optional<DynamicConstantDesc<Character>> describeConstable() {
        return Optional.of(DynamicConstantDesc.ofNamed(
                ConstantDescs.BSM_EXPLICIT_CAST, ConstantDescs.DEFAULT_NAME, ConstantDescs.CD_char, (int) value));
    }

    public static Character valueOf(char value) {
        return value < 128 ? Cache.BOXES[value] : new Character(value);
    }

    public static String toString(char c) {
        return String.valueOf(c);
    }

    public static String toString(int codePoint) {
        return new String(toChars(codePoint), true);
    }

    public static int compare(char a, char b) {
        return a - b;
    }

    public static char reverseBytes(char c) {
        return (char) (c << 8 | c >> 8);
    }

    public static boolean isValidCodePoint(int c) {
        return c >= 0 && c <= MAX_CODE_POINT;
    }

    public static boolean isBmpCodePoint(int c) {
        return c == (char) c;
    }

    public static boolean isSupplementaryCodePoint(int c) {
        return c > MAX_VALUE && c <= MAX_CODE_POINT;
    }

    public static boolean isHighSurrogate(char c) {
        return (c & 0xfc00) == MIN_HIGH_SURROGATE;
    }

    public static boolean isLowSurrogate(char c) {
        return (c & 0xfc00) == MIN_LOW_SURROGATE;
    }

    public static boolean isSurrogate(char c) {
        return (c & 0xf800) == MIN_SURROGATE;
    }

    public static boolean isSurrogatePair(char high, char low) {
        return isHighSurrogate(high) && isLowSurrogate(low);
    }

    public static int charCount(int codePoint) {
        return codePoint > MAX_VALUE ? 2 : 1;
    }

    public static int toCodePoint(char high, char low) {
        return MIN_SUPPLEMENTARY_CODE_POINT + (high - MIN_HIGH_SURROGATE << 10) + (low - MIN_LOW_SURROGATE);
    }

    public static char highSurrogate(int codePoint) {
        return (char) (MIN_HIGH_SURROGATE + (codePoint - MIN_SUPPLEMENTARY_CODE_POINT >> 10));
    }

    public static char lowSurrogate(int codePoint) {
        return (char) (MIN_LOW_SURROGATE | codePoint & 0x3ff);
    }

    public static int codePointAt(CharSequence text, int index) {
        char c = text.charAt(index);
        return isHighSurrogate(c) && index + 1 < text.length() ? pairOr(c, text.charAt(index + 1), c) : c;
    }

    public static int codePointAt(char[] text, int index) {
        char c = text[index];
        return index + 1 < text.length ? pairOr(c, text[index + 1], c) : c;
    }

    public static int codePointAt(char[] text, int index, int limit) {
        if (index >= limit || limit < 0 || limit > text.length) {
            throw new IndexOutOfBoundsException();
        }
        return index + 1 < limit ? codePointAt(text, index) : text[index];
    }

    public static int codePointBefore(CharSequence text, int index) {
        char c = text.charAt(index - 1);
        return isLowSurrogate(c) && index > 1 ? pairOr(text.charAt(index - 2), c, c) : c;
    }

    public static int codePointBefore(char[] text, int index) {
        char c = text[index - 1];
        return index > 1 ? pairOr(text[index - 2], c, c) : c;
    }

    public static int codePointBefore(char[] text, int index, int start) {
        if (index <= start || start < 0 || index > text.length) {
            throw new IndexOutOfBoundsException();
        }
        return index - 1 > start ? codePointBefore(text, index) : text[index - 1];
    }

    private static int pairOr(char high, char low, char otherwise) {
        return isSurrogatePair(high, low) ? toCodePoint(high, low) : otherwise;
    }

    public static int toChars(int codePoint, char[] target, int at) {
        return Chars.put(target, at, checked(codePoint)) - at;
    }

    public static char[] toChars(int codePoint) {
        char[] chars = new char[charCount(checked(codePoint))];
        Chars.put(chars, 0, codePoint);
        return chars;
    }

    private static int checked(int codePoint) {
        if (!isValidCodePoint(codePoint)) {
            throw new IllegalArgumentException(String.format("Not a valid Unicode code point: 0x%X", codePoint));
        }
        return codePoint;
    }

    public static int codePointCount(CharSequence text, int begin, int end) {
        Checks.plainRange(begin, end, text.length());
        int pairs = 0;
        for (int i = begin + 1; i < end; i++) {
            pairs += isLowSurrogate(text.charAt(i)) && isHighSurrogate(text.charAt(i - 1)) ? 1 : 0;
        }
        return end - begin - pairs;
    }

    public static int codePointCount(char[] text, int offset, int count) {
        // The string only lends the array an interface, and does not outlive the call.
        return codePointCount(new String(text, true), offset, offset + count);
    }

    public static int offsetByCodePoints(CharSequence text, int index, int codePoints) {
        int length = text.length();
        for (; codePoints > 0 && index >= 0 && index < length; codePoints--) {
            index += charCount(codePointAt(text, index));
        }
        for (; codePoints < 0 && index > 0 && index <= length; codePoints++) {
            index -= charCount(codePointBefore(text, index));
        }
        if (codePoints != 0 || index < 0 || index > length) {
            throw new IndexOutOfBoundsException();
        }
        return index;
    }

    public static int offsetByCodePoints(char[] text, int start, int count, int index, int codePoints) {
        Checks.plainRange(start, start + count, text.length);
        return start + offsetByCodePoints(new String(text, start, count), index - start, codePoints);
    }

    private static boolean isAscii(int c) {
        return c >>> 7 == 0;
    }

    private static boolean isAsciiLetter(int c) {
        return (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
    }

    private static boolean isAsciiDigit(int c) {
        return c >= '0' && c <= '9';
    }

    private static boolean hasType(int c, int types) {
        return (types >> getType(c) & 1) != 0;
    }

    public static int getType(char c) {
        return getType((int) c);
    }

    public static int getType(int c) {
        return CharacterData.of(c).getType(c);
    }

    public static boolean isLowerCase(char c) {
        return isLowerCase((int) c);
    }

    public static boolean isLowerCase(int c) {
        return isAscii(c) ? c >= 'a' && c <= 'z' : CharacterData.of(c).isLowerCase(c);
    }

    public static boolean isUpperCase(char c) {
        return isUpperCase((int) c);
    }

    public static boolean isUpperCase(int c) {
        return isAscii(c) ? c >= 'A' && c <= 'Z' : CharacterData.of(c).isUpperCase(c);
    }

    public static boolean isTitleCase(char c) {
        return isTitleCase((int) c);
    }

    public static boolean isTitleCase(int c) {
        return !isAscii(c) && getType(c) == TITLECASE_LETTER;
    }

    public static boolean isDigit(char c) {
        return isDigit((int) c);
    }

    public static boolean isDigit(int c) {
        return isAscii(c) ? isAsciiDigit(c) : getType(c) == DECIMAL_DIGIT_NUMBER;
    }

    public static boolean isDefined(char c) {
        return isDefined((int) c);
    }

    public static boolean isDefined(int c) {
        return getType(c) != UNASSIGNED;
    }

    public static boolean isLetter(char c) {
        return isLetter((int) c);
    }

    public static boolean isLetter(int c) {
        return isAscii(c) ? isAsciiLetter(c) : hasType(c, LETTERS);
    }

    public static boolean isLetterOrDigit(char c) {
        return isLetterOrDigit((int) c);
    }

    public static boolean isLetterOrDigit(int c) {
        return isAscii(c) ? isAsciiLetter(c) || isAsciiDigit(c) : hasType(c, LETTERS | 1 << DECIMAL_DIGIT_NUMBER);
    }

    public static boolean isAlphabetic(int c) {
        return isAscii(c)
                ? isAsciiLetter(c)
                : hasType(c, LETTERS | 1 << LETTER_NUMBER) || CharacterData.of(c).isOtherAlphabetic(c);
    }

    public static boolean isIdeographic(int c) {
        return CharacterData.of(c).isIdeographic(c);
    }

    public static boolean isJavaIdentifierStart(char c) {
        return isJavaIdentifierStart((int) c);
    }

    public static boolean isJavaIdentifierStart(int c) {
        return isAscii(c) ? isAsciiLetter(c) || c == '_' || c == '$' : CharacterData.of(c).isJavaIdentifierStart(c);
    }

    public static boolean isJavaIdentifierPart(char c) {
        return isJavaIdentifierPart((int) c);
    }

    public static boolean isJavaIdentifierPart(int c) {
        return isAscii(c)
                ? isJavaIdentifierStart(c) || isAsciiDigit(c) || isIdentifierIgnorable(c)
                : CharacterData.of(c).isJavaIdentifierPart(c);
    }

    public static boolean isUnicodeIdentifierStart(char c) {
        return isUnicodeIdentifierStart((int) c);
    }

    public static boolean isUnicodeIdentifierStart(int c) {
        return CharacterData.of(c).isUnicodeIdentifierStart(c);
    }

    public static boolean isUnicodeIdentifierPart(char c) {
        return isUnicodeIdentifierPart((int) c);
    }

    public static boolean isUnicodeIdentifierPart(int c) {
        return CharacterData.of(c).isUnicodeIdentifierPart(c);
    }

    public static boolean isIdentifierIgnorable(char c) {
        return isIdentifierIgnorable((int) c);
    }

    public static boolean isIdentifierIgnorable(int c) {
        return isAscii(c) ? isISOControl(c) && !isWhitespace(c) : CharacterData.of(c).isIdentifierIgnorable(c);
    }

    public static boolean isJavaLetter(char c) {
        return isJavaIdentifierStart(c);
    }

    public static boolean isJavaLetterOrDigit(char c) {
        return isJavaIdentifierPart(c);
    }

    public static boolean isSpace(char c) {
        return c == ' ' || c == '\t' || c == '\n' || c == '\f' || c == '\r';
    }

    public static boolean isSpaceChar(char c) {
        return isSpaceChar((int) c);
    }

    public static boolean isSpaceChar(int c) {
        return isAscii(c) ? c == ' ' : hasType(c, SEPARATORS);
    }

    public static boolean isWhitespace(char c) {
        return isWhitespace((int) c);
    }

    public static boolean isWhitespace(int c) {
        return isAscii(c)
                ? c <= ' ' && (c >= 0x1c || (c >= '\t' && c <= '\r'))
                : CharacterData.of(c).isWhitespace(c);
    }

    public static boolean isISOControl(char c) {
        return isISOControl((int) c);
    }

    public static boolean isISOControl(int c) {
        return (c >= 0 && c < 0x20) || (c >= 0x7f && c < 0xa0);
    }

    public static boolean isMirrored(char c) {
        return isMirrored((int) c);
    }

    public static boolean isMirrored(int c) {
        return CharacterData.of(c).isMirrored(c);
    }

    public static byte getDirectionality(char c) {
        return getDirectionality((int) c);
    }

    public static byte getDirectionality(int c) {
        return CharacterData.of(c).getDirectionality(c);
    }

    public static char toLowerCase(char c) {
        return (char) toLowerCase((int) c);
    }

    public static int toLowerCase(int c) {
        return isAscii(c) ? (c >= 'A' && c <= 'Z' ? c + 0x20 : c) : CharacterData.of(c).toLowerCase(c);
    }

    public static char toUpperCase(char c) {
        return (char) toUpperCase((int) c);
    }

    public static int toUpperCase(int c) {
        return isAscii(c) ? (c >= 'a' && c <= 'z' ? c - 0x20 : c) : CharacterData.of(c).toUpperCase(c);
    }

    public static char toTitleCase(char c) {
        return (char) toTitleCase((int) c);
    }

    public static int toTitleCase(int c) {
        return isAscii(c) ? toUpperCase(c) : CharacterData.of(c).toTitleCase(c);
    }

    public static int getNumericValue(char c) {
        return getNumericValue((int) c);
    }

    public static int getNumericValue(int c) {
        return isAscii(c) ? digit(c, MAX_RADIX) : CharacterData.of(c).getNumericValue(c);
    }

    static int toUpperCaseEx(int c) {
        return isAscii(c) ? toUpperCase(c) : CharacterData.of(c).toUpperCaseEx(c);
    }

    static char[] toUpperCaseCharArray(int c) {
        return CharacterData.of(c).toUpperCaseCharArray(c);
    }

    public static int digit(char c, int radix) {
        return digit((int) c, radix);
    }

    public static int digit(int c, int radix) {
        if (!isAscii(c)) {
            return CharacterData.of(c).digit(c, radix);
        }
        int value = isAsciiDigit(c) ? c - '0' : isAsciiLetter(c) ? (c | 0x20) - 'a' + 10 : MAX_RADIX;
        return value < radix && radix >= MIN_RADIX && radix <= MAX_RADIX ? value : -1;
    }

    public static char forDigit(int digit, int radix) {
        return digit >= 0 && digit < radix && radix >= MIN_RADIX && radix <= MAX_RADIX ? Digits.digit(digit) : '\0';
    }

    public static boolean isEmoji(int c) {
        return CharacterLookup.hasEmojiProperty("isEmoji", c);
    }

    public static boolean isEmojiPresentation(int c) {
        return CharacterLookup.hasEmojiProperty("isEmojiPresentation", c);
    }

    public static boolean isEmojiModifier(int c) {
        return CharacterLookup.hasEmojiProperty("isEmojiModifier", c);
    }

    public static boolean isEmojiModifierBase(int c) {
        return CharacterLookup.hasEmojiProperty("isEmojiModifierBase", c);
    }

    public static boolean isEmojiComponent(int c) {
        return CharacterLookup.hasEmojiProperty("isEmojiComponent", c);
    }

    public static boolean isExtendedPictographic(int c) {
        return CharacterLookup.hasEmojiProperty("isExtendedPictographic", c);
    }

    public static String getName(int codePoint) {
        return CharacterLookup.name(checked(codePoint));
    }

    public static int codePointOf(String name) {
        return CharacterLookup.codePoint(name);
    }

    /** The boxes that must be unique, made on first use. */
    private static final class Cache {
        static final Character[] BOXES = new Character[128];

        static {
            for (int i = 0; i < BOXES.length; i++) {
                BOXES[i] = new Character((char) i);
            }
        }
    }

    @FromJdk
    public static class Subset {
        private Subset() {}
    }

    @FromJdk
    public static final class UnicodeBlock extends Subset {
        private UnicodeBlock() {}

        public static native UnicodeBlock of(int codePoint);
    }

    @FromJdk
    public enum UnicodeScript {}
}
