/** Character's properties, over blocks that no recent version of Unicode has changed. */
public class Characters {
    static int properties(int c) {
        boolean[] answers = {
            Character.isLetter(c), Character.isDigit(c), Character.isLetterOrDigit(c), Character.isLowerCase(c),
            Character.isUpperCase(c), Character.isTitleCase(c), Character.isWhitespace(c), Character.isSpaceChar(c),
            Character.isAlphabetic(c), Character.isJavaIdentifierStart(c), Character.isJavaIdentifierPart(c),
            Character.isIdentifierIgnorable(c), Character.isISOControl(c), Character.isDefined(c),
        };
        int bits = Character.getType(c);
        for (boolean answer : answers) {
            bits = bits * 2 + (answer ? 1 : 0);
        }
        return bits + Character.toUpperCase(c) * 3 + Character.toLowerCase(c) * 5 + Character.toTitleCase(c) * 7
                + Character.digit(c, 16) * 11;
    }

    public static void main(String[] args) {
        int[] ranges = {
            -1, 0x80, 0x80, 0x100, 0x100, 0x190, 0x1c4, 0x1f6, 0x386, 0x460, 0x660, 0x66a, 0x1f80, 0x1fff, 0x2000, 0x2030,
            0xd7ff, 0xd802, 0xff10, 0xff60, 0x10400, 0x10450, 0x1d7ce, 0x1d800, 0x10fffe, 0x110001,
        };
        for (int i = 0; i < ranges.length; i += 2) {
            int digest = 0;
            for (int c = ranges[i]; c < ranges[i + 1]; c++) {
                digest = digest * 31 + properties(c);
            }
            System.out.println(Integer.toHexString(ranges[i]) + ": " + digest);
        }
        System.out.println(Character.forDigit(11, 16) + " " + Character.getNumericValue('z') + " " + Character.toChars(0x10400).length);
    }
}
