package java.lang;

/** The rarely needed parts of the Unicode database, which only the JDK has: names and emoji properties. */
final class CharacterLookup {
    private CharacterLookup() {}

    static String name(int codePoint) {
        String name = CharacterName.getInstance().getName(codePoint);
        if (name != null || !Character.isDefined(codePoint)) {
            return name;
        }
        Character.UnicodeBlock block = Character.UnicodeBlock.of(codePoint);
        String number = String.format("%X", codePoint);
        return block == null ? number : block.toString().replace('_', ' ') + " " + number;
    }

    static int codePoint(String name) {
        String wanted = StringCase.upper(name.trim(), "");
        int found = CharacterName.getInstance().getCodePoint(wanted);
        if (found >= 0) {
            return found;
        }
        try {
            // The other names are a block and a number.
            found = Integer.parseInt(wanted.substring(wanted.lastIndexOf(' ') + 1), 16);
        } catch (NumberFormatException notANumber) {
            found = -1;
        }
        if (!Character.isValidCodePoint(found) || !wanted.equals(name(found))) {
            throw new IllegalArgumentException("Unrecognized character name :" + wanted);
        }
        return found;
    }

    /** Asks by reflection, because the core is compiled against JDK 17, whose tables lack these properties. */
    static boolean hasEmojiProperty(String property, int codePoint) {
        try {
            return (Boolean) CharacterData.class.getDeclaredMethod(property, int.class)
                    .invoke(CharacterData.of(codePoint), codePoint);
        } catch (ReflectiveOperationException missing) {
            throw new UnsupportedOperationException("Character." + property + " needs JDK 21 or later", missing);
        }
    }
}
