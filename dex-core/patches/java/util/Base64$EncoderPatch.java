package java.util;

import jdk.internal.vm.Bulk;

/** Whole groups are encoded with vectors. */
final class Base64$EncoderPatch {
    private Base64$EncoderPatch() {}

    public static void encodeBlock(
            Base64.Encoder self, byte[] bytes, int from, int to, byte[] text, int at, boolean isUrl) {
        int done = Bulk.encodeBase64(bytes, from, to - from, text, at, isUrl);
        if (from + done < to) {
            call_encodeBlock(self, bytes, from + done, to, text, at + done / 3 * 4, isUrl);
        }
    }

    private static native void call_encodeBlock(
            Base64.Encoder self, byte[] bytes, int from, int to, byte[] text, int at, boolean isUrl);
}
