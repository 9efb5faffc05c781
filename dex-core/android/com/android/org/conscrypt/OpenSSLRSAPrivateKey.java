package com.android.org.conscrypt;

import java.math.BigInteger;
import java.security.interfaces.RSAPrivateKey;

/** A private key of which only the modulus and the exponent are known. As on Android, it has no encoding. */
public class OpenSSLRSAPrivateKey implements RSAPrivateKey {
    private static final long serialVersionUID = 4872170254439578735L;

    private final BigInteger modulus;
    private final BigInteger privateExponent;

    OpenSSLRSAPrivateKey(BigInteger modulus, BigInteger privateExponent) {
        this.modulus = modulus;
        this.privateExponent = privateExponent;
    }

    @Override
    public final BigInteger getModulus() {
        return modulus;
    }

    @Override
    public final BigInteger getPrivateExponent() {
        return privateExponent;
    }

    @Override
    public final String getAlgorithm() {
        return "RSA";
    }

    @Override
    public final String getFormat() {
        return "PKCS#8";
    }

    @Override
    public byte[] getEncoded() {
        throw missingValue();
    }

    static RuntimeException missingValue() {
        return new RuntimeException(RsaCipher.error("90", "VALUE_MISSING"));
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof RSAPrivateKey key
                && modulus.equals(key.getModulus()) && privateExponent.equals(key.getPrivateExponent());
    }

    @Override
    public int hashCode() {
        return (3 + modulus.hashCode()) * 7 + privateExponent.hashCode();
    }

    /** Android's has no closing brace. */
    @Override
    public String toString() {
        return "OpenSSLRSAPrivateKey{modulus=" + modulus.toString(16);
    }
}
