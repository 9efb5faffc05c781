package java.util.regex;

import jdk.internal.vm.TargetSdk;

/**
 * Reads patterns as ICU does. The JDK compiles what {@link IcuSyntax} makes of a pattern, and matches it.
 *
 * <p>What ICU refuses is refused only to an application's DEX code. The JDK itself and class files may have been written
 * for the JDK's syntax, so for them such a pattern is left to the JDK.
 */
final class PatternPatch {
    private static final int FLAGS_THAT_ICU_LACKS = Pattern.CANON_EQ | Pattern.UNICODE_CHARACTER_CLASS;

    private PatternPatch() {}

    public static void afterInit(Pattern self, String text, int flags) {
        if ((flags & FLAGS_THAT_ICU_LACKS) != 0 && IcuSyntax.isCallerDex()) {
            boolean isCanonical = (flags & Pattern.CANON_EQ) != 0;
            throw new IllegalArgumentException(
                    isCanonical ? "CANON_EQ flag isn't supported" : "UNICODE_CHARACTER_CLASS flag not supported");
        }
    }

    public static void compile(Pattern self) {
        String text = get_pattern(self);
        int flags = get_flags(self);
        IcuSyntax translation = translate(text, flags);
        if (translation == null) {
            call_compile(self);
            return;
        }
        set_pattern(self, translation.skeleton());
        set_flags0(self, 0);
        // The JDK uses this field only for escapes that no skeleton has.
        self.predicate = translation;
        try {
            call_compile(self);
        } catch (PatternSyntaxException beyondTheJdk) {
            throw new PatternSyntaxException(beyondTheJdk.getDescription(), text, -1);
        } finally {
            self.predicate = null;
            set_pattern(self, text);
            set_flags0(self, flags);
        }
        if (translation.hasAssertion() && self.root.getClass() == Pattern.Start.class) {
            // An assertion could hold between the halves of a surrogate pair.
            self.root = new Pattern.StartS(self.matchRoot);
        }
    }

    /** Null if the JDK is to read the pattern as it is. */
    private static IcuSyntax translate(String text, int flags) {
        boolean isLiteral = (flags & Pattern.LITERAL) != 0;
        if ((flags & FLAGS_THAT_ICU_LACKS) != 0 || isLiteral && (flags & Pattern.CASE_INSENSITIVE) == 0) {
            return null;
        }
        try {
            return new IcuSyntax(isLiteral ? Pattern.quote(text) : text, flags);
        } catch (PatternSyntaxException refusal) {
            if (IcuSyntax.isCallerDex()) {
                throw refusal;
            }
            return null;
        }
    }

    /** Reads an escape. For one that is not a character, the JDK expects -1 and, if it asks, a node in {@code root}. */
    public static int escape(Pattern self, boolean isInClass, boolean creates, boolean isInRange) {
        int cursor = get_cursor(self);
        if (!(self.predicate instanceof IcuSyntax translation) || get_temp(self)[cursor + 1] != IcuSyntax.LEAF) {
            return call_escape(self, isInClass, creates, isInRange);
        }
        set_cursor(self, cursor + 2);
        if (creates) {
            self.root = translation.nextLeaf();
        }
        return -1;
    }

    /** Decides whether a look-behind steps back by code points. A skeleton does not show what its leaves match. */
    public static boolean findSupplementary(Pattern self, int start, int end) {
        return self.predicate instanceof IcuSyntax || call_findSupplementary(self, start, end);
    }

    /** Up to Android 9, an empty match at the start gave an empty first part. */
    public static String[] split(Pattern self, CharSequence input, int limit) {
        if (limit == 1 || !TargetSdk.isBelow(29)) {
            return call_split(self, input, limit);
        }
        Matcher matcher = self.matcher(input);
        if (!matcher.find() || matcher.end() != 0 || !matcher.find()) {
            return call_split(self, input, limit);
        }
        String[] rest = call_split(self, input, limit > 0 ? limit - 1 : limit);
        String[] parts = new String[rest.length + 1];
        parts[0] = "";
        System.arraycopy(rest, 0, parts, 1, rest.length);
        return parts;
    }

    private static native void call_compile(Pattern self);

    private static native int call_escape(Pattern self, boolean isInClass, boolean creates, boolean isInRange);

    private static native boolean call_findSupplementary(Pattern self, int start, int end);

    private static native String[] call_split(Pattern self, CharSequence input, int limit);

    private static native String get_pattern(Pattern self);

    private static native void set_pattern(Pattern self, String text);

    private static native int get_flags(Pattern self);

    private static native void set_flags0(Pattern self, int flags);

    private static native int[] get_temp(Pattern self);

    private static native int get_cursor(Pattern self);

    private static native void set_cursor(Pattern self, int cursor);
}
