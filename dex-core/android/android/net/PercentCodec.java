package android.net;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;

/** The escapes of a URI, which stand for bytes of UTF-8. */
final class PercentCodec {
    private static final String DIGITS = "0123456789ABCDEF";
    private static final char REPLACEMENT = '\ufffd';

    private PercentCodec() {}

    static String encode(String text, String alsoAllowed) {
        StringBuilder encoded = new StringBuilder();
        for (int at = 0; at < text.length(); at = text.offsetByCodePoints(at, 1)) {
            int c = text.codePointAt(at);
            boolean isAlphanumeric = c < 0x80 && Character.isLetterOrDigit(c);
            if (isAlphanumeric || "_-!.~'()*".indexOf(c) >= 0 || alsoAllowed.indexOf(c) >= 0) {
                encoded.appendCodePoint(c);
                continue;
            }
            for (byte b : Character.toString(c).getBytes()) {
                encoded.append('%').append(DIGITS.charAt(b >> 4 & 0xf)).append(DIGITS.charAt(b & 0xf));
            }
        }
        return encoded.toString();
    }

    /** As on Android, a bad digit becomes U+FFFD, and is followed by the byte that the digits before it give. */
    static String decode(String text) {
        StringBuilder decoded = new StringBuilder();
        ByteArrayOutputStream run = new ByteArrayOutputStream();
        int at = 0;
        while (at < text.length()) {
            char c = text.charAt(at++);
            if (c != '%') {
                endRun(run, decoded).append(c);
                continue;
            }
            int value = 0;
            for (int digits = 0; digits < 2; digits++) {
                if (at == text.length()) {
                    return endRun(run, decoded).append(REPLACEMENT).toString();
                }
                char next = text.charAt(at++);
                int digit = next < 0x80 ? Character.digit(next, 16) : -1;
                if (digit < 0) {
                    endRun(run, decoded).append(REPLACEMENT);
                    break;
                }
                value = 16 * value + digit;
            }
            run.write(value);
        }
        return endRun(run, decoded).toString();
    }

    private static StringBuilder endRun(ByteArrayOutputStream run, StringBuilder decoded) {
        if (run.size() > 0) {
            decoded.append(run.toString(StandardCharsets.UTF_8));
            run.reset();
        }
        return decoded;
    }
}
