package com.android.org.bouncycastle.jce.provider;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.PBEParameterSpec;
import jdk.internal.crypto.Bytes;
import jdk.internal.crypto.Hash;

/** A way to derive a key, and perhaps an IV, from a password. */
final class Scheme {
    static final String PBKDF2_OID = "1.2.840.113549.1.5.12";

    enum Kind {
        /** PBKDF1 of RFC 8018, on the low byte of each character. */
        PKCS5,
        /** PBKDF2 of RFC 8018, on UTF-8. */
        PBKDF2,
        /** The same, on the low byte of each character. */
        PBKDF2_8BIT,
        /** Appendix B of RFC 7292, on UTF-16 with a terminator. */
        PKCS12,
        /** The same, for the key of a MAC. */
        PKCS12_MAC,
        /** OpenSSL's {@code EVP_BytesToKey}, on the low byte of each character, in one round whatever is asked. */
        OPENSSL
    }

    /** The name of the algorithm that its keys give. */
    final String keyName;
    /** Null if it has none. */
    final String oid;
    final Kind kind;
    final Hash hash;
    /** In bytes, as is the length of the IV. It is 0 if the caller chooses. */
    final int keyLength;
    final int ivLength;

    Scheme(String keyName, String oid, Kind kind, Hash hash, int keyLength, int ivLength) {
        this.keyName = keyName;
        this.oid = oid;
        this.kind = kind;
        this.hash = hash;
        this.keyLength = keyLength;
        this.ivLength = ivLength;
    }

    /** That of a {@code SecretKeyFactory}, by the name under which the provider lists it. */
    static Scheme named(String name) {
        Hash hash = Hash.within(name);
        if (name.equals("PBKDF2WithHmacSHA1And8BIT")) {
            return new Scheme("PBKDF2WithHmacSHA1And8bit", PBKDF2_OID, Kind.PBKDF2_8BIT, hash, 0, 0);
        }
        if (name.startsWith("PBKDF2")) {
            return new Scheme(name, PBKDF2_OID, Kind.PBKDF2, hash, 0, 0);
        }
        if (name.startsWith("PBEWithHmac")) {
            return new Scheme(name, PBKDF2_OID, Kind.PBKDF2, hash, name.endsWith("128") ? 16 : 32, 16);
        }
        if (name.equals("PBEWITHHMACSHA1")) {
            return new Scheme("PBEwithHmacSHA", null, Kind.PKCS12_MAC, hash, hash.size, 0);
        }
        return PasswordCipher.named(name).scheme;
    }

    boolean isPbkdf2() {
        return kind == Kind.PBKDF2 || kind == Kind.PBKDF2_8BIT;
    }

    /** A null password is an empty one. */
    byte[] encode(char[] password) {
        if (password == null || password.length == 0) {
            return new byte[0];
        }
        if (kind == Kind.PBKDF2) {
            return new String(password).getBytes(StandardCharsets.UTF_8);
        }
        if (kind == Kind.PKCS12 || kind == Kind.PKCS12_MAC) {
            byte[] bytes = new byte[2 * password.length + 2];
            for (int i = 0; i < password.length; i++) {
                bytes[2 * i] = (byte) (password[i] >> 8);
                bytes[2 * i + 1] = (byte) password[i];
            }
            return bytes;
        }
        byte[] bytes = new byte[password.length];
        for (int i = 0; i < password.length; i++) {
            bytes[i] = (byte) password[i];
        }
        return bytes;
    }

    /** The key and IV for a cipher's parameters. With PBKDF2, these may bring an IV of their own. */
    KeyAndIv derive(byte[] password, PBEParameterSpec spec) {
        KeyAndIv derived = derive(password, spec.getSalt(), spec.getIterationCount(), keyLength, ivLength);
        if (isPbkdf2() && spec.getParameterSpec() instanceof IvParameterSpec own) {
            return new KeyAndIv(derived.key, own.getIV());
        }
        return derived;
    }

    KeyAndIv derive(byte[] password, byte[] salt, int rounds, int keySize, int ivSize) {
        int total = keySize + ivSize;
        byte[] both = switch (kind) {
            case PKCS5 -> Derivations.pbkdf1(hash, password, salt, rounds);
            case PBKDF2, PBKDF2_8BIT -> Derivations.pbkdf2(hash, password, salt, rounds, total);
            case PKCS12 -> Bytes.join(
                    Derivations.pkcs12(hash, Derivations.FOR_KEY, password, salt, rounds, keySize),
                    Derivations.pkcs12(hash, Derivations.FOR_IV, password, salt, rounds, ivSize));
            case PKCS12_MAC -> Derivations.pkcs12(hash, Derivations.FOR_MAC, password, salt, rounds, total);
            case OPENSSL -> Derivations.openSsl(hash, password, salt, total);
        };
        byte[] key = Arrays.copyOf(both, keySize);
        if (keyName.contains("DES")) {
            Bytes.setOddParity(key);
        }
        return new KeyAndIv(key, ivSize == 0 ? null : Arrays.copyOfRange(both, keySize, total));
    }
}
