package jdk.internal.crypto;

import java.math.BigInteger;
import java.security.SecureRandom;

/** Small operations on byte arrays. */
public final class Bytes {
    public static final byte[] EMPTY = {};

    private Bytes() {}

    public static byte[] join(byte[]... parts) {
        int length = 0;
        for (byte[] part : parts) {
            length += part.length;
        }
        byte[] whole = new byte[length];
        int offset = 0;
        for (byte[] part : parts) {
            System.arraycopy(part, 0, whole, offset, part.length);
            offset += part.length;
        }
        return whole;
    }

    /** Changes as many bytes of {@code data} as both arrays have. */
    public static void xor(byte[] data, byte[] mask) {
        int length = Math.min(data.length, mask.length);
        for (int i = 0; i < length; i++) {
            data[i] ^= mask[i];
        }
    }

    static void putBigEndian(byte[] data, int offset, int size, long value) {
        for (int i = size - 1; i >= 0; i--) {
            data[offset + i] = (byte) value;
            value >>>= 8;
        }
    }

    static void putLittleEndian(byte[] data, int offset, int size, long value) {
        putBigEndian(data, offset, size, Long.reverseBytes(value) >>> 64 - 8 * size);
    }

    /** The lowest {@code length} bytes of a number that is not negative, the most significant first. */
    public static byte[] of(BigInteger number, int length) {
        byte[] shortest = number.toByteArray();
        int count = Math.min(shortest.length, length);
        byte[] bytes = new byte[length];
        System.arraycopy(shortest, shortest.length - count, bytes, length - count, count);
        return bytes;
    }

    /** How many bytes a number takes, without a sign. */
    public static int lengthOf(BigInteger number) {
        return (number.bitLength() + 7) / 8;
    }

    static byte[] fromHex(String digits) {
        byte[] bytes = new byte[digits.length() / 2];
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = (byte) (digitValue(digits.charAt(2 * i)) << 4 | digitValue(digits.charAt(2 * i + 1)));
        }
        return bytes;
    }

    private static int digitValue(char digit) {
        return digit <= '9' ? digit - '0' : digit - 'a' + 10;
    }

    /** Bytes from {@code source}, or from the system if that is null. */
    public static byte[] random(int length, SecureRandom source) {
        byte[] bytes = new byte[length];
        if (source == null) {
            Natives.fillRandom(bytes, 0, length);
        } else {
            source.nextBytes(bytes);
        }
        return bytes;
    }

    /** A number from 1 to just below {@code bound}. The extra bytes make the bias of the remainder negligible. */
    public static BigInteger randomBelow(BigInteger bound, SecureRandom source) {
        BigInteger wide = new BigInteger(1, random(lengthOf(bound) + 16, source));
        return wide.mod(bound.subtract(BigInteger.ONE)).add(BigInteger.ONE);
    }

    /** Sets the lowest bit of each byte as a DES key should have it. */
    public static void setOddParity(byte[] key) {
        for (int i = 0; i < key.length; i++) {
            key[i] ^= (byte) (~Integer.bitCount(key[i] & 0xff) & 1);
        }
    }
}
