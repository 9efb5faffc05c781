package jdk.internal.crypto;

import java.math.BigInteger;

/** The form in which the natives take a number that is not negative: 32-bit words, the most significant first. */
public final class Magnitudes {
    private Magnitudes() {}

    public static int[] of(BigInteger number) {
        int[] words = new int[(number.bitLength() + 31) / 32];
        byte[] bytes = Bytes.of(number, 4 * words.length);
        for (int i = 0; i < bytes.length; i++) {
            words[i / 4] = words[i / 4] << 8 | bytes[i] & 0xff;
        }
        return words;
    }

    public static BigInteger toNumber(int[] words, int offset, int length) {
        byte[] bytes = new byte[4 * length];
        for (int i = 0; i < length; i++) {
            Bytes.putBigEndian(bytes, 4 * i, 4, words[offset + i]);
        }
        return new BigInteger(1, bytes);
    }
}
