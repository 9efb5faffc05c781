package java.lang;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import jdk.internal.vm.Bulk;

/** Splitting and replacing. Literal separators and runs of white space need no regular-expression engine. */
final class StringParts {
    private static final String METACHARACTERS = "\\^$.|?*+()[]{}";
    private static final int SPARE_ROOM = 256;

    private String[] parts = new String[8];
    private int count;

    /** An empty list of parts. */
    StringParts() {}

    void add(String part) {
        if (count == parts.length) {
            parts = resized(count * 2);
        }
        parts[count++] = part;
    }

    String[] toArray() {
        return count == parts.length ? parts : resized(count);
    }

    private String[] resized(int length) {
        String[] copy = new String[length];
        System.arraycopy(parts, 0, copy, 0, count);
        return copy;
    }

    /** Adds what follows the last separator, and applies the rule that a limit of 0 drops trailing empty parts. */
    private String[] finish(String text, int rest, int limit) {
        add(text.substring(rest));
        while (limit == 0 && rest > 0 && count > 0 && parts[count - 1].isEmpty()) {
            count--;
        }
        return toArray();
    }

    static String[] split(String text, String regex, int limit) {
        if (regex.equals("\\s+")) {
            return splitAtWhitespace(text, limit);
        }
        char[] separator = literal(regex.value);
        if (separator == null) {
            return Pattern.compile(regex).split(text, limit);
        }
        char[] chars = text.value;
        StringParts result = new StringParts();
        int rest = 0;
        while (limit <= 0 || result.count < limit - 1) {
            int found = separator.length == 1
                    ? Bulk.indexOf(chars, rest, chars.length, separator[0])
                    : Bulk.indexOf(chars, rest, chars.length, separator);
            if (found < 0) {
                break;
            }
            result.add(text.substring(rest, found));
            rest = found + separator.length;
        }
        return result.finish(text, rest, limit);
    }

    private static String[] splitAtWhitespace(String text, int limit) {
        char[] chars = text.value;
        StringParts result = new StringParts();
        int rest = 0;
        for (int i = 0; i < chars.length && (limit <= 0 || result.count < limit - 1); i++) {
            if (isSpace(chars[i])) {
                result.add(text.substring(rest, i));
                while (i < chars.length && isSpace(chars[i])) {
                    i++;
                }
                rest = i;
            }
        }
        return result.finish(text, rest, limit);
    }

    /** What {@code \s} matches on Android: Unicode's white space. */
    private static boolean isSpace(char c) {
        if (c < 0x85) {
            return c == ' ' || (c >= '\t' && c <= '\r');
        }
        return c == 0x85 || Character.isSpaceChar(c);
    }

    /** The one non-empty text that the expression matches, or null if it is not that simple. */
    private static char[] literal(char[] regex) {
        if (regex.length == 2 && regex[0] == '\\' && METACHARACTERS.indexOf(regex[1]) >= 0) {
            return new char[] {regex[1]};
        }
        for (char c : regex) {
            if (METACHARACTERS.indexOf(c) >= 0 || Character.isSurrogate(c)) {
                return null;
            }
        }
        return regex.length == 0 ? null : regex;
    }

    static String[] splitWithDelimiters(String text, String regex, int limit) {
        Matcher matcher = Pattern.compile(regex).matcher(text);
        StringParts result = new StringParts();
        int rest = 0;
        while ((limit <= 0 || result.count / 2 < limit - 1) && matcher.find()) {
            if (matcher.end() > 0) {
                result.add(text.substring(rest, matcher.start()));
                result.add(matcher.group());
                rest = matcher.end();
            }
        }
        return result.finish(text, rest, limit);
    }

    static String replace(String text, String old, String replacement) {
        char[] chars = text.value;
        if (old.isEmpty()) {
            StringBuilder result = new StringBuilder(replacement);
            for (char c : chars) {
                result.append(c).append(replacement);
            }
            return result.toString();
        }
        int found = text.indexOf(old);
        if (found < 0) {
            return text;
        }
        if (old.length() == 1 && replacement.length() == 1) {
            return text.replace(old.charAt(0), replacement.charAt(0));
        }
        // A text that grows gets room for a guess at how often it will.
        long growth = Math.max(replacement.length() - old.length(), 0) * (1L + chars.length / 8);
        int room = chars.length + (int) Math.min(growth, Math.min(SPARE_ROOM, Integer.MAX_VALUE - chars.length));
        StringBuilder result = new StringBuilder(room);
        int rest = 0;
        while (found >= 0) {
            result.append(chars, rest, found - rest).append(replacement);
            rest = found + old.length();
            found = text.indexOf(old, rest);
        }
        return result.append(chars, rest, chars.length - rest).toString();
    }
}
