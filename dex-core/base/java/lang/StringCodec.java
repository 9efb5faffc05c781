package java.lang;

import java.io.UnsupportedEncodingException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import jdk.internal.vm.Bulk;

/** Converts between characters and bytes. UTF-8, ISO-8859-1 and US-ASCII need no JDK. */
final class StringCodec {
    private static final char REPLACEMENT = '\ufffd';

    // A built-in charset is known by its highest character.
    private static final int ASCII = 0x7f;
    private static final int LATIN_1 = 0xff;
    private static final int UTF_8 = 0x10ffff;
    private static final int OTHER = -1;

    private StringCodec() {}

    private static int builtIn(String name) {
        return switch (name) {
            case "UTF-8", "utf-8", "UTF8", "utf8" -> UTF_8;
            case "ISO-8859-1", "iso-8859-1", "ISO8859_1", "ISO8859-1", "latin1" -> LATIN_1;
            case "US-ASCII", "us-ascii", "ASCII", "ascii" -> ASCII;
            default -> OTHER;
        };
    }

    private static Charset lookUp(String name) throws UnsupportedEncodingException {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException unknown) {
            throw new UnsupportedEncodingException(name);
        }
    }

    static byte[] encode(char[] chars, String charsetName) throws UnsupportedEncodingException {
        int kind = builtIn(charsetName);
        return kind == OTHER ? encode(chars, lookUp(charsetName)) : encode(chars, kind);
    }

    static byte[] encode(char[] chars, Charset charset) {
        int kind = builtIn(charset.name());
        if (kind != OTHER) {
            return encode(chars, kind);
        }
        // A program's own charset could keep or change the array, so it gets a copy.
        ByteBuffer encoded = charset.encode(CharBuffer.wrap(chars.clone()));
        byte[] bytes = new byte[encoded.remaining()];
        encoded.get(bytes);
        return bytes;
    }

    private static byte[] encode(char[] chars, int kind) {
        if (kind == UTF_8) {
            return encodeUtf8(chars);
        }
        if (unionOfBits(chars) <= kind) {
            return narrow(chars);
        }
        byte[] bytes = new byte[Character.codePointCount(chars, 0, chars.length)];
        for (int i = 0, at = 0; at < bytes.length; at++) {
            int codePoint = Character.codePointAt(chars, i);
            bytes[at] = (byte) (codePoint <= kind ? codePoint : '?');
            i += Character.charCount(codePoint);
        }
        return bytes;
    }

    private static int unionOfBits(char[] chars) {
        int union = 0;
        for (int i = 0; i < chars.length; i++) {
            union |= chars[i];
        }
        return union;
    }

    /** The low byte of each character. */
    static byte[] narrow(char[] chars) {
        byte[] bytes = new byte[chars.length];
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = (byte) chars[i];
        }
        return bytes;
    }

    /** Each byte as the low half of a character. */
    static char[] widen(byte[] bytes, int offset, int count, int highBits) {
        char[] chars = new char[count];
        for (int i = 0; i < count; i++) {
            chars[i] = (char) (highBits | bytes[offset + i] & 0xff);
        }
        return chars;
    }

    static char[] decode(byte[] bytes, int offset, int count, String charsetName) throws UnsupportedEncodingException {
        int kind = builtIn(charsetName);
        return kind == OTHER ? decode(bytes, offset, count, lookUp(charsetName)) : decode(bytes, offset, count, kind);
    }

    static char[] decode(byte[] bytes, int offset, int count, Charset charset) {
        int kind = builtIn(charset.name());
        if (kind != OTHER) {
            return decode(bytes, offset, count, kind);
        }
        Checks.slice(offset, count, bytes.length);
        CharBuffer decoded = charset.decode(ByteBuffer.wrap(bytes, offset, count));
        char[] chars = new char[decoded.remaining()];
        decoded.get(chars);
        return chars;
    }

    private static char[] decode(byte[] bytes, int offset, int count, int kind) {
        Checks.slice(offset, count, bytes.length);
        if (kind == UTF_8) {
            return decodeUtf8(bytes, offset, count);
        }
        char[] chars = widen(bytes, offset, count, 0);
        if (kind == ASCII) {
            for (int i = 0; i < count; i++) {
                if (chars[i] > ASCII) {
                    chars[i] = REPLACEMENT;
                }
            }
        }
        return chars;
    }

    /** A lone surrogate becomes {@code ?}. */
    static byte[] encodeUtf8(char[] chars) {
        byte[] ascii = new byte[chars.length];
        int done = Bulk.encodeAscii(chars, 0, chars.length, ascii, 0);
        if (done == chars.length) {
            return ascii;
        }
        byte[] bytes = new byte[Checks.textLength(done + Bulk.roomForUtf8(chars, done))];
        System.arraycopy(ascii, 0, bytes, 0, done);
        int end = Bulk.encodeUtf8(chars, done, bytes, done);
        if (end == bytes.length) {
            return bytes;
        }
        byte[] exact = new byte[end];
        System.arraycopy(bytes, 0, exact, 0, end);
        return exact;
    }

    /** Each malformed sequence becomes U+FFFD. */
    static char[] decodeUtf8(byte[] bytes, int offset, int count) {
        char[] chars = new char[count];
        int length = Bulk.decodeUtf8(bytes, offset, offset + count, chars);
        return length == count ? chars : Chars.copy(chars, 0, length);
    }

    static char[] fromCodePoints(int[] codePoints, int offset, int count) {
        Checks.slice(offset, count, codePoints.length);
        StringBuilder text = new StringBuilder(count);
        for (int i = 0; i < count; i++) {
            int codePoint = codePoints[offset + i];
            if (!Character.isValidCodePoint(codePoint)) {
                throw new IllegalArgumentException(Integer.toString(codePoint));
            }
            text.appendCodePoint(codePoint);
        }
        return text.toString().value;
    }
}
