package android.text;

import java.util.Iterator;
import java.util.regex.Pattern;

/** The part of Android's text utilities that works on plain text. There are no spans here. */
public class TextUtils {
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
            reversed.append(text.charAt(i));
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
