package android.text;

import jdk.internal.android.NotSuppliedError;

/** Two properties of characters that {@link Character} lacks. */
public class AndroidCharacter {
    /** Pairs of characters, each the other's mirror image. */
    private static final String MIRRORS = "()<>[]{}\u00ab\u00bb\u2039\u203a\u2045\u2046\u207d\u207e\u208d\u208e\u2264\u2265"
            + "\u2282\u2283\u2286\u2287\u2308\u2309\u230a\u230b\u2329\u232a\u3008\u3009\u300a\u300b\u300c\u300d"
            + "\u300e\u300f\u3010\u3011\u3014\u3015\uff08\uff09\uff1c\uff1e\uff3b\uff3d\uff5b\uff5d";

    public AndroidCharacter() {}

    public static char getMirror(char c) {
        int at = MIRRORS.indexOf(c);
        if (at >= 0) {
            return MIRRORS.charAt(at ^ 1);
        }
        if (c > 0xff && Character.isMirrored(c)) {
            throw unknown("mirror image", c);
        }
        return c;
    }

    /** Returns whether any character changed. */
    public static boolean mirror(char[] text, int start, int count) {
        boolean hasChanged = false;
        for (int i = start; i < start + count; i++) {
            char mirrored = getMirror(text[i]);
            hasChanged |= mirrored != text[i];
            text[i] = mirrored;
        }
        return hasChanged;
    }

    public static int getEastAsianWidth(char c) {
        if (c < 0xa1) {
            return c >= ' ' && c <= '~' ? EAST_ASIAN_WIDTH_NARROW : EAST_ASIAN_WIDTH_NEUTRAL;
        }
        if (isIn(c, 0x3041, 0x3096) || isIn(c, 0x3099, 0x30ff) || isIn(c, 0x4e00, 0x9fff) || isIn(c, 0xac00, 0xd7a3)) {
            return EAST_ASIAN_WIDTH_WIDE;
        }
        if (c == 0x3000 || isIn(c, 0xff01, 0xff60)) {
            return EAST_ASIAN_WIDTH_FULL_WIDTH;
        }
        if (isIn(c, 0xff61, 0xffbe)) {
            return EAST_ASIAN_WIDTH_HALF_WIDTH;
        }
        throw unknown("East Asian width", c);
    }

    private static boolean isIn(char c, int first, int last) {
        return c >= first && c <= last;
    }

    private static NotSuppliedError unknown(String property, char c) {
        return new NotSuppliedError("the " + property + " of U+" + Integer.toHexString(c) + " is not supplied");
    }
}
