package java.util;

import jdk.internal.vm.Bulk;

/** Whole groups are decoded with vectors. */
final class Base64$DecoderPatch {
    private Base64$DecoderPatch() {}

    /** Returns how many bytes it wrote. */
    public static int decodeBlock(
            Base64.Decoder self, byte[] text, int from, int to, byte[] bytes, int at, boolean isUrl, boolean isMime) {
        // The last group may be padded, and MIME's lines end too soon for vectors to pay.
        int groups = isMime ? 0 : Bulk.decodeBase64(text, from, to - from - 4, bytes, at, isUrl);
        return 3 * groups + call_decodeBlock(self, text, from + 4 * groups, to, bytes, at + 3 * groups, isUrl, isMime);
    }

    private static native int call_decodeBlock(
            Base64.Decoder self, byte[] text, int from, int to, byte[] bytes, int at, boolean isUrl, boolean isMime);
}
