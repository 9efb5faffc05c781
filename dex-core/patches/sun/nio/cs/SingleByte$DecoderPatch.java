package sun.nio.cs;

import java.nio.charset.Charset;

/** In Windows' code pages, an unassigned byte from 0x80 to 0x9f is the control character of that number. */
final class SingleByte$DecoderPatch {
    static final char FIRST_CONTROL = 0x80;
    static final char LAST_CONTROL = 0x9f;

    private SingleByte$DecoderPatch() {}

    /** The table starts at the byte 0x80. It is shared, and every decoder writes the same to it. */
    public static void afterInit(SingleByte.Decoder self, Charset charset, char[] table, boolean isAscii, boolean isLatin1) {
        if (!isWindows(charset)) {
            return;
        }
        for (char control = FIRST_CONTROL; control <= LAST_CONTROL; control++) {
            if (table[control - FIRST_CONTROL] == CharsetMapping.UNMAPPABLE_DECODING) {
                table[control - FIRST_CONTROL] = control;
            }
        }
    }

    static boolean isWindows(Charset charset) {
        return charset.name().startsWith("windows-125");
    }
}
