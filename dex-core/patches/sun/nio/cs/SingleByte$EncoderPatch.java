package sun.nio.cs;

import java.nio.charset.Charset;

/** What a charset of single bytes lacks becomes the control character SUB, and not a question mark. */
final class SingleByte$EncoderPatch {
    private static final byte SUBSTITUTE = 0x1a;

    private SingleByte$EncoderPatch() {}

    /** The bytes for the first 256 characters start at {@code table[pages[0]]}. */
    public static void afterInit(SingleByte.Encoder self, Charset charset, char[] table, char[] pages, boolean isAscii) {
        boolean isWindows = SingleByte$DecoderPatch.isWindows(charset);
        if (isWindows || charset.name().startsWith("ISO-8859-") || charset.name().startsWith("KOI8-")) {
            self.replaceWith(new byte[] {SUBSTITUTE});
        }
        if (isWindows && charset.newDecoder() instanceof SingleByte.Decoder decoder) {
            for (char c = SingleByte$DecoderPatch.FIRST_CONTROL; c <= SingleByte$DecoderPatch.LAST_CONTROL; c++) {
                if (decoder.decode((byte) c) == c) {
                    table[pages[0] + c] = c;
                }
            }
        }
    }
}
