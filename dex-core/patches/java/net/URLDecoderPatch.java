package java.net;

import java.nio.charset.Charset;

/** A sign is not a hexadecimal digit. */
final class URLDecoderPatch {
    private URLDecoderPatch() {}

    public static String decode(String text, Charset charset) {
        for (int at = text.indexOf('%'); at >= 0 && at + 2 < text.length(); at = text.indexOf('%', at + 3)) {
            if (!isHexadecimal(text.charAt(at + 1)) || !isHexadecimal(text.charAt(at + 2))) {
                String escape = text.substring(at, at + 3);
                throw new IllegalArgumentException("URLDecoder: Illegal hex characters in escape (%) pattern : " + escape);
            }
        }
        return call_decode(text, charset);
    }

    private static boolean isHexadecimal(char c) {
        return c < 128 && Character.digit(c, 16) >= 0;
    }

    private static native String call_decode(String text, Charset charset);
}
