package com.android.org.conscrypt;

import java.math.BigInteger;
import java.security.interfaces.RSAPublicKey;
import jdk.internal.crypto.Der;

/** Its name, text, hash code and serial form are Android's: programs that check their own signature rely on them. */
public final class OpenSSLRSAPublicKey implements RSAPublicKey {
    private static final long serialVersionUID = 123125005824688292L;

    private final BigInteger modulus;
    private final BigInteger publicExponent;

    OpenSSLRSAPublicKey(BigInteger modulus, BigInteger publicExponent) {
        this.modulus = modulus;
        this.publicExponent = publicExponent;
    }

    @Override
    public BigInteger getModulus() {
        return modulus;
    }

    @Override
    public BigInteger getPublicExponent() {
        return publicExponent;
    }

    @Override
    public String getAlgorithm() {
        return "RSA";
    }

    @Override
    public String getFormat() {
        return "X.509";
    }

    @Override
    public byte[] getEncoded() {
        byte[] numbers = Der.sequence(Der.integer(modulus), Der.integer(publicExponent));
        return Der.sequence(RsaKeyFactory.identifier(), Der.bits(numbers));
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof RSAPublicKey key
                && modulus.equals(key.getModulus()) && publicExponent.equals(key.getPublicExponent());
    }

    @Override
    public int hashCode() {
        return modulus.hashCode() ^ publicExponent.hashCode();
    }

    @Override
    public String toString() {
        return "OpenSSLRSAPublicKey{modulus=" + modulus.toString(16)
                + ",publicExponent=" + publicExponent.toString(16) + "}";
    }
}
