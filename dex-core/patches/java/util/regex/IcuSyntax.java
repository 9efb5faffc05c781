package java.util.regex;

import java.util.ArrayList;

/**
 * A pattern in ICU's syntax, translated for the JDK.
 *
 * <p>The result is a skeleton in the JDK's syntax, with the same groups, alternatives and repetitions and no flags.
 * Wherever the two could disagree about what one item matches, the skeleton has {@code \y}, which stands for the next
 * leaf: one of the {@link IcuNodes}.
 *
 * <p>It is a predicate only so that the pattern has a field to keep it in while that compiles.
 */
final class IcuSyntax implements Pattern.CharPredicate {
    static final char LEAF = 'y';

    private static final String METACHARACTERS = "*?+[(){}^$|\\.";
    private static final String BAD_NESTING = "Incorrectly nested parentheses in regexp pattern";
    private static final String BAD_INTERVAL = "Error in {min,max} interval";
    private static final String BAD_NAME = "U_REGEX_INVALID_CAPTURE_GROUP_NAME";
    private static final int MAX_COUNT = 0xffffff;

    private final IcuScanner in;
    private final StringBuilder skeleton = new StringBuilder();
    private final ArrayList<Pattern.Node> leaves = new ArrayList<>();
    private int leavesTaken;

    /** The name of each capturing group so far, or null for one that has none. */
    private final ArrayList<String> groups = new ArrayList<>();

    private int highestReference;
    private boolean hasAssertion;

    /** Whether something of unlimited length has been read since this was last cleared. */
    private boolean isUnbounded;

    /** Characters to be matched without regard to case. They fold as one text, so they wait here until it ends. */
    private final StringBuilder foldedRun = new StringBuilder();

    IcuSyntax(String text, int flags) {
        in = new IcuScanner(text, flags);
        alternatives();
        if (in.current != IcuScanner.END) {
            throw in.error(BAD_NESTING);
        }
        if (highestReference > groups.size()) {
            throw in.error("Back-reference to a non-existent capture group");
        }
    }

    /** Whether the pattern that is being compiled comes from an application's DEX code. */
    static native boolean isCallerDex();

    String skeleton() {
        return skeleton.toString();
    }

    Pattern.Node nextLeaf() {
        return leaves.get(leavesTaken++);
    }

    /** Whether it has an item that can match nothing, depending on what is around. */
    boolean hasAssertion() {
        return hasAssertion;
    }

    @Override
    public boolean is(int c) {
        throw new UnsupportedOperationException();
    }

    /** Reads up to a closing parenthesis, or the end. */
    private void alternatives() {
        while (in.current != IcuScanner.END && !in.isAt(')')) {
            if (in.isQuoted || METACHARACTERS.indexOf(in.current) < 0) {
                literal(in.take());
            } else if (in.skip('\\')) {
                escape();
            } else if (in.skip('(')) {
                group();
            } else if (in.skip('|')) {
                emit("|");
            } else {
                operator();
            }
        }
        endRun();
    }

    private void operator() {
        boolean isUnix = in.has(Pattern.UNIX_LINES);
        if (in.isAt('[')) {
            set(IcuSets.bracketed(in));
        } else if (in.isAt('^') || in.isAt('$')) {
            anchor(in.take() == '^');
        } else if (!in.skip('.')) {
            throw in.error(IcuScanner.BAD_SYNTAX);
        } else if (!in.has(Pattern.DOTALL)) {
            set((isUnix ? CharSet.of('\n') : IcuSets.shorthand('v')).complement());
        } else if (startsGreedyRun()) {
            leaf(new IcuNodes.Anything(in.take() == '+'));
        } else {
            leaf(new IcuNodes.AnyCharacter());
            quantifier();
        }
    }

    private void anchor(boolean isStart) {
        boolean isMultiline = in.has(Pattern.MULTILINE);
        boolean isUnix = in.has(Pattern.UNIX_LINES);
        if (!isStart) {
            leaf(new IcuNodes.LineEnd(isMultiline, isUnix));
        } else if (isMultiline) {
            leaf(new IcuNodes.LineStart(isUnix));
        } else {
            emit("^");
        }
        quantifier();
    }

    /** Adds a set that has been read, and its quantifier. */
    private void set(CharSet set) {
        if (startsGreedyRun()) {
            leaf(new IcuNodes.Members(set, in.take() == '+'));
        } else {
            leaf(new IcuNodes.Member(set));
            quantifier();
        }
    }

    /** Whether a greedy {@code *} or {@code +} is in hand, which the caller is then to take. */
    private boolean startsGreedyRun() {
        if (!isAtQuantifier() || !in.isAt('*') && !in.isAt('+')) {
            return false;
        }
        isUnbounded = true;
        IcuScanner after = in.fork();
        after.advance();
        return !after.isAt('?') && !after.isAt('+');
    }

    private void literal(int c) {
        if (in.has(Pattern.CASE_INSENSITIVE)) {
            if (isAtQuantifier()) {
                endRun();
            }
            foldedRun.appendCodePoint(c);
        } else {
            emit(METACHARACTERS.indexOf(c) >= 0 ? "\\" : "");
            skeleton.appendCodePoint(c);
        }
        quantifier();
    }

    private void endRun() {
        if (foldedRun.length() == 0) {
            return;
        }
        String folded = CaseFolding.full(foldedRun);
        foldedRun.setLength(0);
        int first = folded.codePointAt(0);
        boolean isSingle = folded.length() == Character.charCount(first);
        leaf(isSingle ? new IcuNodes.Member(CharSet.of(first).inAnyCase()) : new IcuNodes.FoldedText(folded));
    }

    private void emit(String syntax) {
        endRun();
        skeleton.append(syntax);
    }

    private void leaf(Pattern.Node leaf) {
        emit("\\" + LEAF);
        leaves.add(leaf);
    }

    /** Reads what follows a backslash. */
    private void escape() {
        int letter = in.current;
        if ("AbBGzZ".indexOf(letter) >= 0) {
            assertion(in.take());
        } else if (letter == 'p' || letter == 'P') {
            set(IcuSets.property(in));
        } else if (IcuSets.isShorthand(letter)) {
            set(IcuSets.shorthand(in.take()));
        } else if (in.skip('R')) {
            emit("(?>\\R)");
            quantifier();
        } else if (in.skip('X')) {
            emit("\\X");
            isUnbounded = true;
            quantifier();
        } else if (in.skip('k')) {
            namedReference();
        } else if (ASCII.isDigit(letter)) {
            numberedReference();
        } else {
            literal(in.takeEscapedLiteral());
        }
    }

    private void assertion(int letter) {
        hasAssertion |= letter == 'B';
        switch (letter) {
            case 'b', 'B' -> leaf(new IcuNodes.WordBoundary(letter == 'b'));
            case 'Z' -> leaf(new IcuNodes.LineEnd(false, false));
            default -> emit("\\" + (char) letter);
        }
    }

    private void namedReference() {
        if (!in.skip('<')) {
            throw in.error(BAD_NAME);
        }
        int number = groups.indexOf(groupName()) + 1;
        if (number == 0) {
            throw in.error(BAD_NAME);
        }
        in.advance();
        reference(number);
    }

    /** A further digit belongs to the number only while that is below the count of groups so far. */
    private void numberedReference() {
        int number = in.current - '0';
        while (number < groups.size() && ASCII.isDigit(in.peek())) {
            in.advanceRaw();
            number = number * 10 + in.current - '0';
        }
        in.advance();
        reference(number);
    }

    private void reference(int number) {
        highestReference = Math.max(highestReference, number);
        isUnbounded = true;
        emit((in.has(Pattern.CASE_INSENSITIVE) ? "(?iu:\\" : "(?:\\") + number + ")");
        quantifier();
    }

    /** Reads a name, and leaves the {@code >} that ends it in hand. */
    private String groupName() {
        StringBuilder name = new StringBuilder();
        while (!in.isQuoted && (ASCII.isAlpha(in.current) || ASCII.isDigit(in.current) && name.length() > 0)) {
            name.append((char) in.take());
        }
        if (name.length() == 0 || !in.isAt('>')) {
            throw in.error(BAD_NAME);
        }
        return name.toString();
    }

    /** Reads what follows an opening parenthesis. */
    private void group() {
        if (isAtComment(in)) {
            skipComment();
        } else if (!in.skip('?')) {
            groups.add(null);
            repeatableGroup("(", in.flags);
        } else if (in.isAt(':') || in.isAt('>')) {
            repeatableGroup("(?" + (char) in.take(), in.flags);
        } else if (in.isAt('=') || in.isAt('!')) {
            lookAround("(?" + (char) in.take(), false);
        } else if (!in.skip('<')) {
            flagGroup();
        } else if (in.isAt('=') || in.isAt('!')) {
            lookAround("(?<" + (char) in.take(), true);
        } else {
            namedGroup();
        }
    }

    private void namedGroup() {
        if (in.isQuoted || !ASCII.isAlpha(in.current)) {
            throw in.error(IcuScanner.BAD_SYNTAX);
        }
        String name = groupName();
        if (groups.contains(name)) {
            throw in.error(BAD_NAME);
        }
        groups.add(name);
        in.advance();
        repeatableGroup("(?<" + name + ">", in.flags);
    }

    private void flagGroup() {
        if (in.isAt('(') || in.isAt('{')) {
            throw in.error("Use of unimplemented feature");
        }
        int flags = in.flags;
        boolean isClearing = false;
        int count = 0;
        for (; !in.isQuoted && "idmsuwx-".indexOf(in.current) >= 0; count++) {
            int letter = in.take();
            isClearing |= letter == '-';
            if (letter == 'w' && !isClearing) {
                throw in.error("The flag w, for Unicode's word breaks, is not supported");
            }
            flags = isClearing ? flags & ~flagOf(letter) : flags | flagOf(letter);
        }
        if (count == 0 || !in.isAt(')') && !in.isAt(':')) {
            throw in.error(count == 0 ? IcuScanner.BAD_SYNTAX : "Invalid value for match mode flags");
        }
        endRun();
        int outerFlags = in.flags;
        in.flags = flags;
        if (in.take() == ':') {
            repeatableGroup("(?:", outerFlags);
        }
    }

    private static int flagOf(int letter) {
        return switch (letter) {
            case 'i' -> Pattern.CASE_INSENSITIVE;
            case 'd' -> Pattern.UNIX_LINES;
            case 'm' -> Pattern.MULTILINE;
            case 's' -> Pattern.DOTALL;
            case 'x' -> Pattern.COMMENTS;
            default -> 0;
        };
    }

    private void repeatableGroup(String opening, int outerFlags) {
        groupBody(opening, outerFlags);
        in.advance();
        quantifier();
    }

    private void lookAround(String opening, boolean looksBehind) {
        boolean wasUnbounded = isUnbounded;
        isUnbounded = false;
        groupBody(opening, in.flags);
        if (looksBehind && isUnbounded) {
            throw in.error("Look-behind pattern matches must have a bounded maximum length");
        }
        isUnbounded = wasUnbounded;
        hasAssertion = true;
        in.advance();
    }

    /** Leaves the closing parenthesis in hand. */
    private void groupBody(String opening, int outerFlags) {
        emit(opening);
        alternatives();
        if (!in.isAt(')')) {
            throw in.error(BAD_NESTING);
        }
        emit(")");
        in.flags = outerFlags;
    }

    /** Whether an opening parenthesis has been followed by {@code ?#}. */
    private static boolean isAtComment(IcuScanner scanner) {
        return scanner.isAt('?') && scanner.peek() == '#';
    }

    private void skipComment() {
        in.advanceRaw();
        while (!in.skip(')')) {
            if (in.take() == IcuScanner.END) {
                throw in.error(BAD_NESTING);
            }
        }
    }

    /** Comments may stand between an item and its quantifier, and are skipped. */
    private boolean isAtQuantifier() {
        while (in.isAt('(') && in.peek() == '?') {
            IcuScanner ahead = in.fork();
            ahead.advance();
            if (!isAtComment(ahead)) {
                break;
            }
            in.advance();
            skipComment();
        }
        return !in.isQuoted && "*+?{".indexOf(in.current) >= 0;
    }

    private void quantifier() {
        if (!isAtQuantifier()) {
            return;
        }
        endRun();
        if (in.skip('{')) {
            interval();
        } else {
            isUnbounded |= !in.isAt('?');
            skeleton.append((char) in.take());
        }
        if (in.isAt('?') || in.isAt('+')) {
            skeleton.append((char) in.take());
        }
    }

    private void interval() {
        int fewest = count();
        int most = fewest;
        if (fewest >= 0 && in.skip(',')) {
            most = count();
        }
        if (fewest < 0 || !in.skip('}')) {
            throw in.error(BAD_INTERVAL);
        }
        if (most >= 0 && most < fewest) {
            throw in.error("In {min,max}, max is less than min");
        }
        isUnbounded |= most < 0;
        skeleton.append('{').append(fewest).append(',').append(most < 0 ? "" : Integer.toString(most)).append('}');
    }

    /** A decimal number, or -1 if there is none. */
    private int count() {
        int count = -1;
        while (!in.isQuoted && ASCII.isDigit(in.current)) {
            count = Math.max(count, 0) * 10 + in.take() - '0';
            if (count > MAX_COUNT) {
                throw in.error("Decimal number is too large");
            }
        }
        return count;
    }
}
