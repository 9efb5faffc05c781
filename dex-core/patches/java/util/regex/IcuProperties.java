package java.util.regex;

import java.util.Locale;

/** The Unicode properties by ICU's names for them, in which case, spaces, dashes and underscores do not count. */
final class IcuProperties {
    /** The general categories: each short name, then its other names. */
    private static final String[] CATEGORIES = {
        "L letter", "LC casedletter", "Lu uppercaseletter", "Ll lowercaseletter", "Lt titlecaseletter",
        "Lm modifierletter", "Lo otherletter", "M mark combiningmark", "Mn nonspacingmark", "Mc spacingmark",
        "Me enclosingmark", "N number", "Nd decimalnumber digit", "Nl letternumber", "No othernumber",
        "P punctuation punct", "Pc connectorpunctuation", "Pd dashpunctuation", "Ps openpunctuation",
        "Pe closepunctuation", "Pi initialpunctuation", "Pf finalpunctuation", "Po otherpunctuation", "S symbol",
        "Sm mathsymbol", "Sc currencysymbol", "Sk modifiersymbol", "So othersymbol", "Z separator", "Zs spaceseparator",
        "Zl lineseparator", "Zp paragraphseparator", "C other", "Cc control cntrl", "Cf format", "Cs surrogate",
        "Co privateuse", "Cn unassigned",
    };

    private IcuProperties() {}

    /** Null if ICU has no such property, or the JDK has no data for it. */
    static Pattern.CharPredicate find(String name) {
        int equals = name.indexOf('=');
        if (equals >= 0) {
            return withValue(loose(name.substring(0, equals)), name.substring(equals + 1));
        }
        Pattern.CharPredicate found = alone(name);
        if (found != null) {
            return found;
        } else if (name.equalsIgnoreCase("word")) {
            return IcuSets.shorthand('w');
        } else if (name.equals("all")) {
            return c -> true;
        } else if (name.startsWith("In")) {
            return block(name.substring(2));
        } else if (name.startsWith("Is")) {
            return alone(name.equalsIgnoreCase("IsTitleCase") ? "Lt" : name.substring(2));
        }
        return switch (name) {
            case "javaLowerCase" -> category("ll");
            case "javaUpperCase" -> category("lu");
            case "javaSupplementaryCodePoint" -> Character::isSupplementaryCodePoint;
            case "javaValidCodePoint" -> c -> true;
            case "javaAlphabetic", "javaIdeographic" -> null;
            default -> name.startsWith("java") ? CharPredicates.forProperty(name, false) : null;
        };
    }

    private static String loose(String name) {
        return name.replace(" ", "").replace("-", "").replace("_", "").toLowerCase(Locale.ROOT);
    }

    private static Pattern.CharPredicate alone(String name) {
        String key = loose(name);
        Pattern.CharPredicate found = category(key);
        if (found == null) {
            found = binary(key);
        }
        return found != null ? found : script(name);
    }

    private static Pattern.CharPredicate withValue(String property, String value) {
        switch (property) {
            case "gc", "generalcategory":
                return category(loose(value));
            case "sc", "script":
                return script(value);
            case "blk", "block":
                return block(value);
            default:
                Pattern.CharPredicate set = binary(property);
                return switch (loose(value)) {
                    case "y", "yes", "t", "true" -> set;
                    case "n", "no", "f", "false" -> set == null ? null : set.negate();
                    default -> null;
                };
        }
    }

    private static Pattern.CharPredicate category(String key) {
        for (String names : CATEGORIES) {
            String shortName = names.substring(0, names.indexOf(' '));
            if (shortName.equalsIgnoreCase(key) || (names + " ").contains(" " + key + " ")) {
                return CharPredicates.forProperty(shortName, false);
            }
        }
        return null;
    }

    private static Pattern.CharPredicate binary(String key) {
        return switch (key) {
            case "any" -> c -> true;
            case "ascii" -> c -> c < 128;
            case "alpha", "alphabetic" -> Character::isAlphabetic;
            case "lower", "lowercase" -> Character::isLowerCase;
            case "upper", "uppercase" -> Character::isUpperCase;
            case "cased" -> c -> Character.isLowerCase(c) || Character.isUpperCase(c) || Character.isTitleCase(c);
            case "space", "wspace", "whitespace" -> IcuSets.shorthand('s');
            case "blank" -> IcuSets.shorthand('h');
            case "alnum", "graph", "print", "xdigit", "assigned" -> jdkProperty(key);
            case "ahex", "asciihexdigit" -> ASCII::isHexDigit;
            case "hex", "hexdigit" -> c -> ASCII.isHexDigit(c) || c > 0xff00 && ASCII.isHexDigit(c - 0xfee0);
            case "ideo", "ideographic" -> Character::isIdeographic;
            case "bidim", "bidimirrored" -> Character::isMirrored;
            case "ids", "idstart" -> Character::isUnicodeIdentifierStart;
            case "idc", "idcontinue" -> c -> Character.isUnicodeIdentifierPart(c) && !Character.isIdentifierIgnorable(c);
            case "joinc", "joincontrol" -> jdkProperty("join_control");
            case "nchar", "noncharactercodepoint" -> jdkProperty("noncharacter_code_point");
            case "ri", "regionalindicator" -> c -> c >= 0x1f1e6 && c <= 0x1f1ff;
            case "emoji" -> jdkProperty("emoji");
            case "epres", "emojipresentation" -> jdkProperty("emoji_presentation");
            case "emod", "emojimodifier" -> jdkProperty("emoji_modifier");
            case "ebase", "emojimodifierbase" -> jdkProperty("emoji_modifier_base");
            case "ecomp", "emojicomponent" -> jdkProperty("emoji_component");
            case "extpict", "extendedpictographic" -> jdkProperty("extended_pictographic");
            default -> null;
        };
    }

    private static Pattern.CharPredicate jdkProperty(String name) {
        return CharPredicates.forUnicodeProperty(name, false);
    }

    private static Pattern.CharPredicate script(String name) {
        String key = loose(name);
        for (Character.UnicodeScript script : Character.UnicodeScript.values()) {
            if (loose(script.name()).equals(key)) {
                return CharPredicates.forUnicodeScript(script.name());
            }
        }
        // The codes of four letters.
        return CharPredicates.forUnicodeScript(key);
    }

    /** The JDK knows a block by its name with spaces, without them, or with underscores. */
    private static Pattern.CharPredicate block(String name) {
        String key = loose(name);
        String[] spellings = {name, key, name.replace("_", ""), key.replace("latin1", "latin-1"), key.replaceAll("(.)$", "-$1")};
        for (String spelling : spellings) {
            Pattern.CharPredicate found = CharPredicates.forUnicodeBlock(spelling);
            if (found != null) {
                return found;
            }
        }
        return null;
    }
}
