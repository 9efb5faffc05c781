package com.android.org.conscrypt;

import java.math.BigInteger;
import java.security.interfaces.RSAPrivateCrtKey;
import java.security.spec.RSAPrivateCrtKeySpec;
import java.util.Objects;
import jdk.internal.crypto.Der;

/** A private key with the factors of its modulus. Any number but the modulus and the private exponent may be null. */
public final class OpenSSLRSAPrivateCrtKey extends OpenSSLRSAPrivateKey implements RSAPrivateCrtKey {
    private static final long serialVersionUID = 3785291944868707197L;

    private final BigInteger publicExponent;
    private final BigInteger primeP;
    private final BigInteger primeQ;
    private final BigInteger primeExponentP;
    private final BigInteger primeExponentQ;
    private final BigInteger crtCoefficient;

    OpenSSLRSAPrivateCrtKey(RSAPrivateCrtKeySpec spec) {
        super(spec.getModulus(), spec.getPrivateExponent());
        publicExponent = spec.getPublicExponent();
        primeP = spec.getPrimeP();
        primeQ = spec.getPrimeQ();
        primeExponentP = spec.getPrimeExponentP();
        primeExponentQ = spec.getPrimeExponentQ();
        crtCoefficient = spec.getCrtCoefficient();
    }

    @Override
    public BigInteger getPublicExponent() {
        return publicExponent;
    }

    @Override
    public BigInteger getPrimeP() {
        return primeP;
    }

    @Override
    public BigInteger getPrimeQ() {
        return primeQ;
    }

    @Override
    public BigInteger getPrimeExponentP() {
        return primeExponentP;
    }

    @Override
    public BigInteger getPrimeExponentQ() {
        return primeExponentQ;
    }

    @Override
    public BigInteger getCrtCoefficient() {
        return crtCoefficient;
    }

    @Override
    public byte[] getEncoded() {
        BigInteger[] numbers = {
            BigInteger.ZERO, getModulus(), publicExponent, getPrivateExponent(),
            primeP, primeQ, primeExponentP, primeExponentQ, crtCoefficient
        };
        byte[][] fields = new byte[numbers.length][];
        for (int i = 0; i < numbers.length; i++) {
            if (numbers[i] == null) {
                throw missingValue();
            }
            fields[i] = Der.integer(numbers[i]);
        }
        return Der.sequence(Der.integer(0), RsaKeyFactory.identifier(), Der.octets(Der.sequence(fields)));
    }

    @Override
    public boolean equals(Object other) {
        return super.equals(other);
    }

    @Override
    public int hashCode() {
        return super.hashCode() ^ Objects.hashCode(publicExponent);
    }

    @Override
    public String toString() {
        String exponent = publicExponent == null ? "" : ",publicExponent=" + publicExponent.toString(16);
        return "OpenSSLRSAPrivateCrtKey{modulus=" + getModulus().toString(16) + exponent + "}";
    }
}
