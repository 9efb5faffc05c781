package java.util.regex;

/** The items that match differently in ICU, as nodes for the JDK's matcher. Each goes on to match the node after it. */
final class IcuNodes {
    private IcuNodes() {}

    /** Unlike the JDK, ICU counts the vertical tab and the form feed. */
    static boolean isLineBreak(int c) {
        return c >= '\n' && c <= '\r' || c == 0x85 || c == 0x2028 || c == 0x2029;
    }

    /** Whether a position splits a CR LF or a surrogate pair. It must have a character on each side. */
    private static boolean splitsPair(CharSequence text, int at) {
        char before = text.charAt(at - 1);
        char after = text.charAt(at);
        return before == '\r' && after == '\n' || Character.isSurrogatePair(before, after);
    }

    /** {@code ^}, where it means the start of any line. */
    static final class LineStart extends Pattern.Node {
        private final boolean isUnix;

        LineStart(boolean isUnix) {
            this.isUnix = isUnix;
        }

        @Override
        boolean match(Matcher matcher, int at, CharSequence text) {
            int start = matcher.anchoringBounds ? matcher.from : 0;
            int end = matcher.anchoringBounds ? matcher.to : text.length();
            if (at > start) {
                char before = text.charAt(at - 1);
                boolean followsBreak = isUnix ? before == '\n' : at < end && isLineBreak(before) && !splitsPair(text, at);
                if (!followsBreak) {
                    return false;
                }
            }
            return next.match(matcher, at, text);
        }
    }

    /** {@code $} and {@code \Z}. */
    static final class LineEnd extends Pattern.Node {
        private final boolean isOfAnyLine;
        private final boolean isUnix;

        LineEnd(boolean isOfAnyLine, boolean isUnix) {
            this.isOfAnyLine = isOfAnyLine;
            this.isUnix = isUnix;
        }

        @Override
        boolean match(Matcher matcher, int at, CharSequence text) {
            int end = matcher.anchoringBounds ? matcher.to : text.length();
            if (at < end && !isAtBreak(matcher, at, end, text)) {
                return false;
            }
            if (at >= end || !isOfAnyLine) {
                matcher.hitEnd = true;
                matcher.requireEnd = true;
            }
            return next.match(matcher, at, text);
        }

        private boolean isAtBreak(Matcher matcher, int at, int end, CharSequence text) {
            char c = text.charAt(at);
            if (isUnix) {
                return c == '\n' && (isOfAnyLine || at + 1 == end);
            }
            int start = matcher.anchoringBounds ? matcher.from : 0;
            if (!isLineBreak(c) || at > start && splitsPair(text, at)) {
                return false;
            }
            return isOfAnyLine || at + 1 == end || at + 2 == end && splitsPair(text, at + 1);
        }
    }

    /** {@code \b} and {@code \B}. Marks and formatting characters go with the character before them. */
    static final class WordBoundary extends Pattern.Node {
        private final boolean isWanted;

        WordBoundary(boolean isWanted) {
            this.isWanted = isWanted;
        }

        @Override
        boolean match(Matcher matcher, int at, CharSequence text) {
            return isBoundary(matcher, at, text) == isWanted && next.match(matcher, at, text);
        }

        private static boolean isBoundary(Matcher matcher, int at, CharSequence text) {
            int start = matcher.transparentBounds ? 0 : matcher.from;
            int end = matcher.transparentBounds ? text.length() : matcher.to;
            boolean startsWord = false;
            if (at < end) {
                int after = Character.codePointAt(text, at);
                if (isAttached(after)) {
                    return false;
                }
                startsWord = IcuSets.isWordCharacter(after);
            } else {
                matcher.hitEnd = true;
                matcher.requireEnd = true;
            }
            for (int back = at; back > start; ) {
                int before = Character.codePointBefore(text, back);
                if (!isAttached(before)) {
                    return startsWord != IcuSets.isWordCharacter(before);
                }
                back -= Character.charCount(before);
            }
            return startsWord;
        }

        private static boolean isAttached(int c) {
            if (c < 128) {
                return false;
            }
            int type = Character.getType(c);
            return type == Character.NON_SPACING_MARK || type == Character.ENCLOSING_MARK || type == Character.FORMAT;
        }
    }

    /** One member of a set. */
    static final class Member extends Pattern.Node {
        private final CharSet set;

        Member(CharSet set) {
            this.set = set;
        }

        @Override
        boolean match(Matcher matcher, int at, CharSequence text) {
            if (at >= matcher.to) {
                matcher.hitEnd = true;
                return false;
            }
            int width = set.widthAt(text, at, matcher.to);
            return width > 0 && next.match(matcher, at + width, text);
        }

        @Override
        boolean study(Pattern.TreeInfo info) {
            info.minLength++;
            info.maxLength++;
            return next.study(info);
        }
    }

    /** An item with a greedy {@code *} or {@code +}, matched without recursion. */
    private abstract static class Run extends Pattern.Node {
        final int fewest;

        Run(boolean needsOne) {
            fewest = needsOne ? 1 : 0;
        }

        @Override
        final boolean study(Pattern.TreeInfo info) {
            info.minLength += fewest;
            info.maxValid = false;
            info.deterministic = false;
            return next.study(info);
        }
    }

    /** A run of a set's members. */
    static final class Members extends Run {
        private final CharSet set;

        Members(CharSet set, boolean needsOne) {
            super(needsOne);
            this.set = set;
        }

        @Override
        boolean match(Matcher matcher, int at, CharSequence text) {
            int limit = matcher.to;
            int end = at;
            boolean hasPairs = false;
            while (end < limit) {
                int width = set.widthAt(text, end, limit);
                if (width == 0) {
                    break;
                }
                hasPairs |= width > 1;
                end += width;
            }
            if (end >= limit) {
                matcher.hitEnd = true;
            }
            while (end >= at + fewest) {
                if (next.match(matcher, end, text)) {
                    return true;
                }
                end -= hasPairs && end > at ? Character.charCount(Character.codePointBefore(text, end)) : 1;
            }
            return false;
        }
    }

    /** A dot that takes line breaks. It takes CR LF as one. */
    static final class AnyCharacter extends Pattern.Node {
        @Override
        boolean match(Matcher matcher, int at, CharSequence text) {
            if (at >= matcher.to) {
                matcher.hitEnd = true;
                return false;
            }
            boolean isPair = at + 1 < matcher.to && splitsPair(text, at + 1);
            return next.match(matcher, at + (isPair ? 2 : 1), text);
        }

        @Override
        boolean study(Pattern.TreeInfo info) {
            info.minLength++;
            info.maxLength += 2;
            return next.study(info);
        }
    }

    /** A run of such dots. */
    static final class Anything extends Run {
        Anything(boolean needsOne) {
            super(needsOne);
        }

        @Override
        boolean match(Matcher matcher, int at, CharSequence text) {
            matcher.hitEnd = true;
            int limit = matcher.to;
            for (int end = limit; end >= at + fewest; end--) {
                boolean mayStop = end == limit || end == at || !splitsPair(text, end);
                if (mayStop && next.match(matcher, end, text)) {
                    return true;
                }
            }
            return false;
        }
    }

    /** Text that is matched without regard to case. */
    static final class FoldedText extends Pattern.Node {
        private static final int LONGEST_FOLDING = 3;

        private final String folded;

        FoldedText(String folded) {
            this.folded = folded;
        }

        @Override
        boolean match(Matcher matcher, int start, CharSequence text) {
            int at = start;
            for (int matched = 0; matched < folded.length(); ) {
                if (at >= matcher.to) {
                    matcher.hitEnd = true;
                    return false;
                }
                int c = text.charAt(at);
                if (c < 128) {
                    if (ASCII.toLower(c) != folded.charAt(matched++)) {
                        return false;
                    }
                } else {
                    c = Character.codePointAt(text, at);
                    String piece = CaseFolding.full(c);
                    if (!folded.startsWith(piece, matched)) {
                        return false;
                    }
                    matched += piece.length();
                }
                at += Character.charCount(c);
            }
            return next.match(matcher, at, text);
        }

        @Override
        boolean study(Pattern.TreeInfo info) {
            info.minLength += folded.length() / LONGEST_FOLDING;
            info.maxLength += folded.length();
            return next.study(info);
        }
    }
}
