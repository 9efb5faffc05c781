package java.util.regex;

/** Reads ICU's character classes: {@code [a-z&&[^q]]}, {@code [[:alpha:]--[aeiou]]}, {@code \w} and {@code \p{L}}. */
final class IcuSets {
    private static final long ASCII_DIGITS = 0x3ffL << '0';
    private static final long ASCII_LETTERS = 0x07fffffe07fffffeL;
    private static final long ASCII_LINE_BREAKS = 0xfL << '\n';
    private static final int WORD_CATEGORIES = 1 << Character.NON_SPACING_MARK | 1 << Character.ENCLOSING_MARK
            | 1 << Character.COMBINING_SPACING_MARK | 1 << Character.DECIMAL_DIGIT_NUMBER | 1 << Character.CONNECTOR_PUNCTUATION;

    /** What was read last, which decides what a dash or an ampersand means. */
    private enum Item { NOTHING, OPERATOR, CHARACTER, RANGE, SET }

    private final IcuScanner in;
    private Item previous = Item.NOTHING;
    private int lastCharacter = -1;

    /** The union of the items since the last {@code &&} or {@code --}. */
    private CharSet operand = CharSet.EMPTY;

    /** What came before that operator, or null if there is none; and whether it was {@code --}. */
    private CharSet left;
    private boolean subtracts;

    private IcuSets(IcuScanner in) {
        this.in = in;
    }

    static boolean isShorthand(int letter) {
        return "dDhHsSvVwW".indexOf(letter) >= 0;
    }

    /** The class that a backslash and this letter mean. */
    static CharSet shorthand(int letter) {
        CharSet set = switch (ASCII.toLower(letter)) {
            case 'd' -> new CharSet(ASCII_DIGITS, 0, Character::isDigit);
            case 'h' -> new CharSet(1L << '\t' | 1L << ' ', 0, c -> Character.getType(c) == Character.SPACE_SEPARATOR);
            case 's' -> new CharSet(1L << '\t' | 1L << ' ' | ASCII_LINE_BREAKS, 0, c -> c == 0x85 || Character.isSpaceChar(c));
            case 'v' -> new CharSet(ASCII_LINE_BREAKS, 0, IcuNodes::isLineBreak);
            default -> new CharSet(ASCII_DIGITS, ASCII_LETTERS | 1L << '_' - 64, IcuSets::isWordCharacter);
        };
        return ASCII.isUpper(letter) ? set.complement() : set;
    }

    static boolean isWordCharacter(int c) {
        if (c < 128) {
            return ASCII.isAlnum(c) || c == '_';
        }
        boolean isJoiner = c == 0x200c || c == 0x200d;
        return Character.isAlphabetic(c) || (WORD_CATEGORIES >> Character.getType(c) & 1) != 0 || isJoiner;
    }

    /** Reads {@code p{name}} or {@code P{name}}. */
    static CharSet property(IcuScanner in) {
        boolean isNegated = in.current == 'P';
        CharSet set = named(in, in.readBracedName(), isNegated);
        in.advance();
        return set;
    }

    private static CharSet named(IcuScanner in, String name, boolean isNegated) {
        Pattern.CharPredicate property = IcuProperties.find(name);
        if (property == null) {
            throw in.error(IcuScanner.BAD_PROPERTY);
        }
        return finish(in, CharSet.of(property), isNegated);
    }

    /** Other cases are added before the set is negated. */
    private static CharSet finish(IcuScanner in, CharSet set, boolean isNegated) {
        CharSet closed = in.has(Pattern.CASE_INSENSITIVE) ? set.inAnyCase() : set;
        return isNegated ? closed.complement() : closed;
    }

    /** Reads a class from its opening bracket on. */
    static CharSet bracketed(IcuScanner in) {
        in.advance();
        CharSet posix = in.isAt(':') ? posixClass(in) : null;
        if (posix != null) {
            return posix;
        }
        boolean isNegated = in.skip('^');
        IcuSets reader = new IcuSets(in);
        if (in.isAt(']')) {
            reader.add(in.take());
        }
        while (!in.isAt(']') || reader.previous == Item.OPERATOR) {
            reader.readItem();
        }
        in.advance();
        return finish(in, reader.result(), isNegated);
    }

    /** Reads {@code :name:]} or {@code :^name:]}. Returns null, and reads nothing, if that is not what follows. */
    private static CharSet posixClass(IcuScanner in) {
        IcuScanner ahead = in.fork();
        ahead.advance();
        boolean isNegated = ahead.skip('^');
        StringBuilder name = new StringBuilder();
        do {
            if (ahead.current == IcuScanner.END || ahead.isQuoted && name.length() > 0) {
                return null;
            }
            name.appendCodePoint(ahead.take());
        } while (!ahead.isAt(':'));
        ahead.advance();
        if (ahead.current != ']') {
            return null;
        }
        CharSet set = named(ahead, name.toString(), isNegated);
        int length = name.codePointCount(0, name.length()) + "::]".length() + (isNegated ? 1 : 0);
        for (int i = 0; i < length; i++) {
            in.advance();
        }
        return set;
    }

    private CharSet result() {
        if (left == null) {
            return operand;
        }
        return left.intersection(subtracts ? operand.complement() : operand);
    }

    private void readItem() {
        if (in.current == IcuScanner.END) {
            throw in.error("Missing closing bracket in character class");
        } else if (in.isAt(']')) {
            throw in.error(IcuScanner.BAD_SYNTAX);
        } else if (in.isAt('[')) {
            add(bracketed(in), Item.SET);
        } else if (in.skip('\\')) {
            readEscape();
        } else if ((in.isAt('-') || in.isAt('&')) && previous != Item.OPERATOR) {
            readSign(in.take());
        } else {
            add(in.take());
        }
    }

    private void readEscape() {
        if (in.current == 'p' || in.current == 'P') {
            add(property(in), Item.SET);
        } else if (isShorthand(in.current)) {
            add(shorthand(in.take()), Item.RANGE);
        } else {
            add(in.takeEscapedLiteral());
        }
    }

    /** Reads what follows a dash or an ampersand. */
    private void readSign(int sign) {
        if (in.isAt(sign)) {
            if (previous == Item.NOTHING) {
                throw in.error(IcuScanner.BAD_SYNTAX);
            }
            in.advance();
            left = result();
            subtracts = sign == '-';
            operand = CharSet.EMPTY;
            previous = Item.OPERATOR;
        } else if (previous == Item.SET && in.isAt('[')) {
            CharSet other = bracketed(in);
            operand = operand.intersection(sign == '-' ? other.complement() : other);
        } else if (sign == '-' && previous == Item.CHARACTER && !in.isAt('[') && !in.isAt(']')) {
            readRangeEnd();
        } else {
            add(CharSet.of(sign), Item.CHARACTER);
        }
    }

    private void readRangeEnd() {
        boolean isEscaped = in.skip('\\');
        if (isEscaped && "dDsSwW".indexOf(in.current) >= 0) {
            throw in.error(IcuScanner.BAD_SYNTAX);
        }
        int end = isEscaped && in.current == 'N' ? in.readNamedCharacter() : in.current;
        if (lastCharacter < 0 || end < lastCharacter) {
            throw in.error("In a character range [x-y], x is greater than y");
        }
        in.takeLiterally();
        add(CharSet.range(lastCharacter, end), Item.RANGE);
    }

    private void add(int character) {
        lastCharacter = character;
        add(CharSet.of(character), Item.CHARACTER);
    }

    private void add(CharSet set, Item item) {
        operand = operand.union(set);
        previous = item;
    }
}
