package java.util.regex;

import jdk.internal.vm.OnlyOn;
import jdk.internal.vm.TargetSdk;

/** What a matcher does differently when ICU is behind it. */
final class MatcherPatch {
    private MatcherPatch() {}

    /** Android matches a copy of the input, so a builder may be changed between matches. */
    public static Matcher reset(Matcher self) {
        CharSequence input = self.text instanceof Snapshot earlier ? earlier.source : self.text;
        if (input instanceof StringBuilder || input instanceof StringBuffer) {
            self.text = new Snapshot(input);
        }
        return call_reset(self);
    }

    /** After an empty match, the search moves on by a whole code point. */
    public static boolean find(Matcher self) {
        int end = self.last;
        if (end == self.first && end + 1 < self.to && Character.codePointAt(self.text, end) > Character.MAX_VALUE) {
            self.first = end + 1;
            self.last = end + 1;
        }
        return call_find(self);
    }

    public static boolean search(Matcher self, int start) {
        int from = self.from;
        int to = self.to;
        try {
            return call_search(self, start);
        } catch (StackOverflowError overflow) {
            return DeepMatch.retry(self, from, to, () -> call_search(self, start));
        }
    }

    public static boolean match(Matcher self, int start, int anchor) {
        int from = self.from;
        int to = self.to;
        try {
            return call_match(self, start, anchor);
        } catch (StackOverflowError overflow) {
            return DeepMatch.retry(self, from, to, () -> call_match(self, start, anchor));
        }
    }

    public static String group(Matcher self, int group) {
        if (self.first < 0) {
            throw new IllegalStateException("No successful match so far");
        }
        return call_group(self, group);
    }

    @OnlyOn(17)
    public static StringBuilder appendExpandedReplacement(Matcher self, String replacement, StringBuilder out) {
        return call_appendExpandedReplacement(self, inTodaysSyntax(replacement), out);
    }

    @OnlyOn({21, 25})
    public static void appendExpandedReplacement(Matcher self, Appendable out, String replacement) {
        call_appendExpandedReplacement(self, out, inTodaysSyntax(replacement));
    }

    /** Before Android 14, a group's number was one digit, and a dollar sign that named no group was dropped. */
    private static String inTodaysSyntax(String replacement) {
        if (replacement.indexOf('$') < 0 || !TargetSdk.isBelow(34)) {
            return replacement;
        }
        StringBuilder today = new StringBuilder();
        int last = replacement.length() - 1;
        for (int i = 0; i <= last; i++) {
            char c = replacement.charAt(i);
            if (i == last || c != '\\' && c != '$') {
                today.append(c);
            } else if (c == '\\' || replacement.charAt(i + 1) == '{') {
                today.append(c).append(replacement.charAt(++i));
            } else if (ASCII.isDigit(replacement.charAt(i + 1))) {
                today.append(c).append(replacement.charAt(++i));
                if (i < last && ASCII.isDigit(replacement.charAt(i + 1))) {
                    today.append('\\');
                }
            }
        }
        return today.toString();
    }

    /** What a builder held when the matcher was last reset. */
    private static final class Snapshot implements CharSequence {
        final CharSequence source;
        private final String text;

        Snapshot(CharSequence source) {
            this.source = source;
            text = source.toString();
        }

        @Override
        public int length() {
            return text.length();
        }

        @Override
        public char charAt(int index) {
            return text.charAt(index);
        }

        @Override
        public CharSequence subSequence(int start, int end) {
            return text.substring(start, end);
        }

        @Override
        public String toString() {
            return text;
        }
    }

    private static native Matcher call_reset(Matcher self);

    private static native boolean call_find(Matcher self);

    private static native boolean call_search(Matcher self, int start);

    private static native boolean call_match(Matcher self, int start, int anchor);

    private static native String call_group(Matcher self, int group);

    @OnlyOn(17)
    private static native StringBuilder call_appendExpandedReplacement(Matcher self, String replacement, StringBuilder out);

    @OnlyOn({21, 25})
    private static native void call_appendExpandedReplacement(Matcher self, Appendable out, String replacement);
}
