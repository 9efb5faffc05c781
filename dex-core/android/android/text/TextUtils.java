package android.text;

import android.os.Parcel;
import android.os.Parcelable;
import android.view.View;
import java.util.Iterator;
import java.util.Locale;
import java.util.regex.Pattern;
import jdk.internal.android.Creators;
import jdk.internal.android.NotSuppliedError;

/** The part of Android's text utilities that works on plain text. There are no spans here. */
public class TextUtils {
    public static final Parcelable.Creator<CharSequence> CHAR_SEQUENCE_CREATOR =
            new Creators<>(TextUtils::readFromParcel, CharSequence[]::new);

    private static final int PLAIN_TEXT = 1;
    private static final String RIGHT_TO_LEFT_LANGUAGES = " ar ckb dv fa he iw ji ks ps sd syr ug ur yi ";
    private static final String RIGHT_TO_LEFT_SCRIPTS = " Adlm Arab Hebr Nkoo Rohg Syrc Thaa ";

    private TextUtils() {}

    public static boolean isEmpty(CharSequence text) {
        return text == null || text.length() == 0;
    }

    public static boolean equals(CharSequence a, CharSequence b) {
        return a == b || (a != null && b != null && a.length() == b.length() && regionMatches(a, 0, b, 0, a.length()));
    }

    public static boolean regionMatches(CharSequence a, int aStart, CharSequence b, int bStart, int length) {
        boolean same = true;
        for (int i = 0; i < length; i++) {
            same &= a.charAt(aStart + i) == b.charAt(bStart + i);
        }
        return same;
    }

    public static String join(CharSequence delimiter, Object[] tokens) {
        StringBuilder joined = new StringBuilder();
        for (int i = 0; i < tokens.length; i++) {
            joined.append(i == 0 ? "" : delimiter).append(tokens[i]);
        }
        return joined.toString();
    }

    public static String join(CharSequence delimiter, Iterable<?> tokens) {
        StringBuilder joined = new StringBuilder();
        CharSequence before = "";
        for (Object token : tokens) {
            joined.append(before).append(token);
            before = delimiter;
        }
        return joined.toString();
    }

    /** Unlike {@link String#split}, this keeps trailing empty parts, and finds none in an empty text. */
    public static String[] split(String text, String expression) {
        return text.isEmpty() ? new String[0] : text.split(expression, -1);
    }

    public static String[] split(String text, Pattern pattern) {
        return text.isEmpty() ? new String[0] : pattern.split(text, -1);
    }

    public static CharSequence concat(CharSequence... parts) {
        return parts.length == 1 ? parts[0] : join("", parts);
    }

    public static CharSequence stringOrSpannedString(CharSequence text) {
        return text == null ? null : text.toString();
    }

    public static String substring(CharSequence text, int start, int end) {
        return text.subSequence(start, end).toString();
    }

    public static CharSequence getReverse(CharSequence text, int start, int end) {
        StringBuilder reversed = new StringBuilder();
        for (int i = end - 1; i >= start; i--) {
            reversed.append(AndroidCharacter.getMirror(text.charAt(i)));
        }
        return reversed.toString();
    }

    public static void getChars(CharSequence text, int start, int end, char[] target, int at) {
        for (int i = start; i < end; i++) {
            target[at++] = text.charAt(i);
        }
    }

    public static int indexOf(CharSequence text, char c) {
        return indexOf(text, c, 0);
    }

    public static int indexOf(CharSequence text, char c, int start) {
        return text.toString().indexOf(c, start);
    }

    public static int indexOf(CharSequence text, char c, int start, int end) {
        int found = indexOf(text, c, start);
        return found < end ? found : -1;
    }

    public static int indexOf(CharSequence text, CharSequence needle) {
        return indexOf(text, needle, 0);
    }

    public static int indexOf(CharSequence text, CharSequence needle, int start) {
        return indexOf(text, needle, start, text.length());
    }

    public static int indexOf(CharSequence text, CharSequence needle, int start, int end) {
        int found = needle.length() == 0 ? start : text.toString().indexOf(needle.toString(), start);
        return needle.length() == 0 || found <= end - needle.length() ? found : -1;
    }

    public static int lastIndexOf(CharSequence text, char c) {
        return lastIndexOf(text, c, text.length() - 1);
    }

    public static int lastIndexOf(CharSequence text, char c, int last) {
        return text.toString().lastIndexOf(c, last);
    }

    public static int lastIndexOf(CharSequence text, char c, int start, int last) {
        int found = lastIndexOf(text, c, last);
        return found >= start ? found : -1;
    }

    public static int getTrimmedLength(CharSequence text) {
        return text.toString().trim().length();
    }

    public static boolean isDigitsOnly(CharSequence text) {
        for (int i = 0; i < text.length(); i += Character.charCount(Character.codePointAt(text, i))) {
            if (!Character.isDigit(Character.codePointAt(text, i))) {
                return false;
            }
        }
        return true;
    }

    /** Whether any character leaves a mark. */
    public static boolean isGraphic(CharSequence text) {
        for (int i = 0; i < text.length(); i += Character.charCount(Character.codePointAt(text, i))) {
            if (leavesMark(Character.codePointAt(text, i))) {
                return true;
            }
        }
        return false;
    }

    public static boolean isGraphic(char c) {
        return leavesMark(c);
    }

    private static boolean leavesMark(int codePoint) {
        int type = Character.getType(codePoint);
        boolean isInvisible = type == Character.CONTROL || type == Character.FORMAT || type == Character.SURROGATE;
        return !isInvisible && type != Character.UNASSIGNED && !Character.isSpaceChar(codePoint);
    }

    public static String htmlEncode(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("'", "&#39;")
                .replace("\"", "&quot;");
    }

    /** The offset of the character before this one, which may be a surrogate pair. */
    public static int getOffsetBefore(CharSequence text, int offset) {
        return offset == 0 || offset == 1 ? 0 : offset - Character.charCount(Character.codePointBefore(text, offset));
    }

    public static int getOffsetAfter(CharSequence text, int offset) {
        return offset == text.length() ? offset : offset + Character.charCount(Character.codePointAt(text, offset));
    }

    /** Which of the requested modes call for a capital at an offset. */
    public static int getCapsMode(CharSequence text, int offset, int requested) {
        if (offset < 0) {
            return 0;
        }
        int always = requested & CAP_MODE_CHARACTERS;
        if ((requested & (CAP_MODE_WORDS | CAP_MODE_SENTENCES)) == 0) {
            return always;
        }
        int wordStart = beforePunctuation(text, offset, Character.START_PUNCTUATION);
        int gapStart = wordStart;
        while (gapStart > 0 && " \t".indexOf(text.charAt(gapStart - 1)) >= 0) {
            gapStart--;
        }
        if (gapStart == 0 || text.charAt(gapStart - 1) == '\n') {
            return always | CAP_MODE_WORDS;
        }
        if (gapStart == wordStart) {
            return always;
        }
        if ((requested & CAP_MODE_SENTENCES) == 0) {
            return always | CAP_MODE_WORDS;
        }
        int end = beforePunctuation(text, gapStart, Character.END_PUNCTUATION);
        return endsSentence(text, end) ? always | CAP_MODE_SENTENCES : always;
    }

    /** Steps back over quotation marks, and over brackets of one kind. */
    private static int beforePunctuation(CharSequence text, int offset, int bracketType) {
        while (offset > 0) {
            char c = text.charAt(offset - 1);
            if (c != '"' && c != '\'' && Character.getType(c) != bracketType) {
                break;
            }
            offset--;
        }
        return offset;
    }

    /** A word with a full stop on both sides is the end of an abbreviation. */
    private static boolean endsSentence(CharSequence text, int end) {
        char last = end == 0 ? ' ' : text.charAt(end - 1);
        if (last != '.') {
            return last == '?' || last == '!';
        }
        int before = end - 2;
        while (before >= 0 && Character.isLetter(text.charAt(before))) {
            before--;
        }
        return before < 0 || text.charAt(before) != '.';
    }

    /** Replaces the first occurrence of each source in the template. */
    public static CharSequence replace(CharSequence template, String[] sources, CharSequence[] replacements) {
        int[] starts = new int[sources.length];
        for (int i = 0; i < sources.length; i++) {
            starts[i] = indexOf(template, sources[i]);
        }
        StringBuilder text = new StringBuilder(template);
        for (int i = 0; i < sources.length; i++) {
            if (starts[i] < 0) {
                continue;
            }
            int end = starts[i] + sources[i].length();
            text.replace(starts[i], end, replacements[i].toString());
            for (int later = i + 1; later < sources.length; later++) {
                if (starts[later] >= end) {
                    starts[later] += replacements[i].length() - sources[i].length();
                } else if (starts[later] + sources[later].length() > starts[i]) {
                    starts[later] = -1;
                }
            }
        }
        return text;
    }

    /** Puts the values in the places of {@code ^1} to {@code ^9}, and one caret in the place of two. */
    public static CharSequence expandTemplate(CharSequence template, CharSequence... values) {
        if (values.length > 9) {
            throw new IllegalArgumentException("max of 9 values are supported");
        }
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < template.length(); i++) {
            char c = template.charAt(i);
            char next = c == '^' && i + 1 < template.length() ? template.charAt(i + 1) : ' ';
            if (Character.isDigit(next)) {
                text.append(templateValue(Character.digit(next, 10), values));
            } else {
                text.append(c);
            }
            if (next == '^' || Character.isDigit(next)) {
                i++;
            }
        }
        return text;
    }

    private static CharSequence templateValue(int number, CharSequence[] values) {
        if (number == 0 || number > values.length) {
            String provided = number == 0 ? "" : "; only " + values.length + " provided";
            throw new IllegalArgumentException("template requests value ^" + number + provided);
        }
        return values[number - 1];
    }

    public static int getLayoutDirectionFromLocale(Locale locale) {
        if (locale == null) {
            return View.LAYOUT_DIRECTION_LTR;
        }
        boolean isRightToLeft = locale.getScript().isEmpty()
                ? RIGHT_TO_LEFT_LANGUAGES.contains(' ' + locale.getLanguage() + ' ')
                : RIGHT_TO_LEFT_SCRIPTS.contains(locale.getScript());
        return isRightToLeft ? View.LAYOUT_DIRECTION_RTL : View.LAYOUT_DIRECTION_LTR;
    }

    public static void writeToParcel(CharSequence text, Parcel out, int flags) {
        out.writeInt(PLAIN_TEXT);
        out.writeString8(text == null ? null : text.toString());
    }

    private static CharSequence readFromParcel(Parcel in) {
        if (in.readInt() != PLAIN_TEXT) {
            throw new NotSuppliedError("styled text in a parcel is not supplied");
        }
        return in.readString8();
    }

    public interface StringSplitter extends Iterable<String> {
        void setString(String text);
    }

    /** Splits at one character. A delimiter at the very end starts no further part. */
    public static class SimpleStringSplitter implements StringSplitter, Iterator<String> {
        private final char delimiter;
        private String text = "";
        private int position;

        public SimpleStringSplitter(char delimiter) {
            this.delimiter = delimiter;
        }

        @Override
        public void setString(String text) {
            this.text = text;
            position = 0;
        }

        @Override
        public Iterator<String> iterator() {
            return this;
        }

        @Override
        public boolean hasNext() {
            return position < text.length();
        }

        @Override
        public String next() {
            int found = text.indexOf(delimiter, position);
            String part = text.substring(position, found < 0 ? text.length() : found);
            position += part.length() + 1;
            return part;
        }
    }
}
