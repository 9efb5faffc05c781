package android.util;

/** Base 64 with Android's flags and Android's tolerance: a character outside the alphabet is skipped. */
public class Base64 {
    public static final int DEFAULT = 0;
    public static final int NO_PADDING = 1;
    public static final int NO_WRAP = 2;
    public static final int CRLF = 4;
    public static final int URL_SAFE = 8;
    public static final int NO_CLOSE = 16;

    private static final String LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";
    static final int BYTES_PER_LINE = 57;

    private Base64() {}

    private static String alphabet(int flags) {
        return (flags & URL_SAFE) == 0 ? LETTERS + "+/" : LETTERS + "-_";
    }

    /** The six bits that a character stands for, or -1. */
    private static int bits(int c, String alphabet) {
        if (c >= 'A' && c <= 'Z') {
            return c - 'A';
        } else if (c >= 'a' && c <= 'z') {
            return c - 'a' + 26;
        } else if (c >= '0' && c <= '9') {
            return c - '0' + 52;
        }
        return c == alphabet.charAt(62) ? 62 : c == alphabet.charAt(63) ? 63 : -1;
    }

    public static byte[] decode(String text, int flags) {
        return decode(text.getBytes(), flags);
    }

    public static byte[] decode(byte[] input, int flags) {
        return decode(input, 0, input.length, flags);
    }

    public static byte[] decode(byte[] input, int offset, int length, int flags) {
        String alphabet = alphabet(flags);
        byte[] out = new byte[(int) (length * 3L / 4)];
        int size = 0;
        int digits = 0;
        int padding = 0;
        int pending = 0;
        for (int i = 0; i < length; i++) {
            int c = input[offset + i];
            int bits = bits(c, alphabet);
            if (c == '=') {
                padding++;
            } else if (bits >= 0) {
                if (padding > 0) {
                    throw malformed();
                }
                pending = pending << 6 | bits;
                // Each digit of a group but the first completes a byte.
                if (++digits % 4 != 1) {
                    out[size++] = (byte) (pending >> (-2 * digits & 6));
                }
            }
        }
        if (digits % 4 == 1 || (padding != 0 && padding != (-digits & 3))) {
            throw malformed();
        }
        return prefix(out, size);
    }

    private static IllegalArgumentException malformed() {
        return new IllegalArgumentException("bad base-64");
    }

    private static byte[] prefix(byte[] bytes, int size) {
        byte[] exact = new byte[size];
        System.arraycopy(bytes, 0, exact, 0, size);
        return exact;
    }

    public static String encodeToString(byte[] input, int flags) {
        return new String(encode(input, flags));
    }

    public static String encodeToString(byte[] input, int offset, int length, int flags) {
        return new String(encode(input, offset, length, flags));
    }

    public static byte[] encode(byte[] input, int flags) {
        return encode(input, 0, input.length, flags);
    }

    public static byte[] encode(byte[] input, int offset, int length, int flags) {
        String alphabet = alphabet(flags);
        byte[] out = new byte[(length / 3 + 1) * 4 + (length / BYTES_PER_LINE + 1) * 2];
        int size = 0;
        for (int done = 0; done < length; ) {
            int count = Math.min(3, length - done);
            int group = 0;
            for (int i = 0; i < count; i++) {
                group |= (input[offset + done++] & 0xff) << (16 - 8 * i);
            }
            for (int i = 0; i < 4; i++) {
                if (i <= count) {
                    out[size++] = (byte) alphabet.charAt(group >> (18 - 6 * i) & 63);
                } else if ((flags & NO_PADDING) == 0) {
                    out[size++] = '=';
                }
            }
            if ((flags & NO_WRAP) == 0 && (done % BYTES_PER_LINE == 0 || done == length)) {
                if ((flags & CRLF) != 0) {
                    out[size++] = '\r';
                }
                out[size++] = '\n';
            }
        }
        return prefix(out, size);
    }
}
