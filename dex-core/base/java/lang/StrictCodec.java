package java.lang;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import sun.nio.cs.ISO_8859_1;
import sun.nio.cs.UTF_8;

/** Converts between strings and bytes for the JDK, failing where {@link String} would put a replacement. */
final class StrictCodec {
    private StrictCodec() {}

    /** How many bytes from the offset on are ASCII. */
    static int countAscii(byte[] bytes, int offset, int length) {
        int count = 0;
        while (count < length && bytes[offset + count] >= 0) {
            count++;
        }
        return count;
    }

    static String decode(byte[] bytes, int offset, int length, Charset charset) throws CharacterCodingException {
        if (charset instanceof ISO_8859_1) {
            return new String(StringCodec.widen(bytes, offset, length, 0), true);
        }
        if (charset instanceof UTF_8) {
            Checks.slice(offset, length, bytes.length);
            String text = new String(StringCodec.decodeUtf8(bytes, offset, length), true);
            if (text.indexOf(0xfffd) < 0) {
                return text;
            }
        }
        return charset.newDecoder().decode(ByteBuffer.wrap(bytes, offset, length)).toString();
    }

    static byte[] encode(String text, Charset charset) throws CharacterCodingException {
        if (charset instanceof UTF_8 && !hasSurrogate(text.value)) {
            return StringCodec.encodeUtf8(text.value);
        }
        ByteBuffer encoded = charset.newEncoder().encode(CharBuffer.wrap(text));
        byte[] bytes = new byte[encoded.remaining()];
        encoded.get(bytes);
        return bytes;
    }

    private static boolean hasSurrogate(char[] chars) {
        for (char unit : chars) {
            if (Character.isSurrogate(unit)) {
                return true;
            }
        }
        return false;
    }
}
