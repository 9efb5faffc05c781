package com.android.org.bouncycastle.jce.provider;

import java.math.BigInteger;
import jdk.internal.crypto.Bytes;
import jdk.internal.crypto.Digest;
import jdk.internal.crypto.Hash;
import jdk.internal.crypto.Hmac;

/** The functions that stretch a password and a salt into key material. */
final class Derivations {
    /** What the material of PKCS #12 is for. */
    static final int FOR_KEY = 1;
    static final int FOR_IV = 2;
    static final int FOR_MAC = 3;

    private Derivations() {}

    /** Gives one digest. */
    static byte[] pbkdf1(Hash hash, byte[] password, byte[] salt, int rounds) {
        return hashRepeatedly(hash, Bytes.join(password, salt), rounds);
    }

    private static byte[] hashRepeatedly(Hash hash, byte[] input, int rounds) {
        Digest digest = new Digest(hash);
        byte[] value = input;
        for (int round = 0; round < Math.max(1, rounds); round++) {
            digest.engineUpdate(value, 0, value.length);
            value = digest.engineDigest();
        }
        return value;
    }

    static byte[] pbkdf2(Hash hash, byte[] password, byte[] salt, int rounds, int length) {
        Hmac mac = new Hmac(hash);
        mac.setKey(password);
        byte[] material = new byte[length];
        for (int start = 0; start < length; start += hash.size) {
            byte[] first = Bytes.join(salt, Bytes.of(BigInteger.valueOf(start / hash.size + 1), 4));
            mac.engineUpdate(first, 0, first.length);
            byte[] link = mac.engineDoFinal();
            byte[] sum = link.clone();
            for (int round = 1; round < rounds; round++) {
                mac.engineUpdate(link, 0, link.length);
                mac.finish(link);
                Bytes.xor(sum, link);
            }
            System.arraycopy(sum, 0, material, start, Math.min(hash.size, length - start));
        }
        return material;
    }

    static byte[] pkcs12(Hash hash, int purpose, byte[] password, byte[] salt, int rounds, int length) {
        int blockSize = hash.blockSize;
        byte[] label = inWholeBlocks(new byte[] {(byte) purpose}, blockSize);
        byte[] input = Bytes.join(inWholeBlocks(salt, blockSize), inWholeBlocks(password, blockSize));
        byte[] material = new byte[length];
        for (int start = 0; start < length; start += hash.size) {
            byte[] part = hashRepeatedly(hash, Bytes.join(label, input), rounds);
            System.arraycopy(part, 0, material, start, Math.min(hash.size, length - start));
            // Each block of the input, as a big-endian number, grows by the repeated part and 1.
            for (int block = 0; block < input.length; block += blockSize) {
                int carry = 1;
                for (int i = blockSize - 1; i >= 0; i--) {
                    carry += (input[block + i] & 0xff) + (part[i % part.length] & 0xff);
                    input[block + i] = (byte) carry;
                    carry >>= 8;
                }
            }
        }
        return material;
    }

    /** Repeats bytes until they end with a block. */
    private static byte[] inWholeBlocks(byte[] bytes, int blockSize) {
        byte[] repeated = new byte[bytes.length + blockSize - 1 & -blockSize];
        for (int i = 0; i < repeated.length; i++) {
            repeated[i] = bytes[i % bytes.length];
        }
        return repeated;
    }

    /** Gives at least {@code length} bytes. */
    static byte[] openSsl(Hash hash, byte[] password, byte[] salt, int length) {
        byte[] material = Bytes.EMPTY;
        byte[] part = Bytes.EMPTY;
        while (material.length < length) {
            part = hash.of(part, password, salt);
            material = Bytes.join(material, part);
        }
        return material;
    }
}
