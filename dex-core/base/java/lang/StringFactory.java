package java.lang;

import java.io.UnsupportedEncodingException;
import java.nio.charset.Charset;

/** Android's hidden static forms of {@link String}'s constructors. */
public final class StringFactory {
    private StringFactory() {}

    public static String newEmptyString() {
        return new String();
    }

    public static String newStringFromString(String original) {
        return new String(original);
    }

    public static String newStringFromChars(char[] chars) {
        return new String(chars);
    }

    public static String newStringFromChars(char[] chars, int offset, int count) {
        return new String(chars, offset, count);
    }

    public static String newStringFromCodePoints(int[] codePoints, int offset, int count) {
        return new String(codePoints, offset, count);
    }

    public static String newStringFromBytes(byte[] bytes) {
        return new String(bytes);
    }

    public static String newStringFromBytes(byte[] bytes, int offset, int count) {
        return new String(bytes, offset, count);
    }

    @SuppressWarnings("deprecation")
    public static String newStringFromBytes(byte[] bytes, int highByte) {
        return new String(bytes, highByte);
    }

    @SuppressWarnings("deprecation")
    public static String newStringFromBytes(byte[] bytes, int highByte, int offset, int count) {
        return new String(bytes, highByte, offset, count);
    }

    public static String newStringFromBytes(byte[] bytes, String charsetName) throws UnsupportedEncodingException {
        return new String(bytes, charsetName);
    }

    public static String newStringFromBytes(byte[] bytes, int offset, int count, String charsetName) throws UnsupportedEncodingException {
        return new String(bytes, offset, count, charsetName);
    }

    public static String newStringFromBytes(byte[] bytes, Charset charset) {
        return new String(bytes, charset);
    }

    public static String newStringFromBytes(byte[] bytes, int offset, int count, Charset charset) {
        return new String(bytes, offset, count, charset);
    }

    public static String newStringFromStringBuffer(StringBuffer buffer) {
        return new String(buffer);
    }

    public static String newStringFromStringBuilder(StringBuilder builder) {
        return new String(builder);
    }
}
