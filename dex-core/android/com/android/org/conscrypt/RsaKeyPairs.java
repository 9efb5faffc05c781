package com.android.org.conscrypt;

import java.math.BigInteger;
import java.security.InvalidAlgorithmParameterException;
import java.security.KeyPair;
import java.security.KeyPairGeneratorSpi;
import java.security.SecureRandom;
import java.security.spec.AlgorithmParameterSpec;
import java.security.spec.RSAKeyGenParameterSpec;
import java.security.spec.RSAPrivateCrtKeySpec;
import jdk.internal.crypto.Bytes;
import jdk.internal.crypto.Dialect;

/** Makes RSA key pairs, of 2,048 bits by default. */
public final class RsaKeyPairs extends KeyPairGeneratorSpi {
    private static final int LEAST_BITS = 256;

    private final Dialect dialect;
    private int bits = 2048;
    private BigInteger exponent = RSAKeyGenParameterSpec.F4;
    private SecureRandom random;

    public RsaKeyPairs(Dialect dialect) {
        this.dialect = dialect;
    }

    @Override
    public void initialize(int size, SecureRandom source) {
        // Conscrypt rounds the size down, and takes its randomness from the system alone.
        bits = dialect == Dialect.CONSCRYPT ? size & -128 : size;
        random = dialect == Dialect.CONSCRYPT ? null : source;
    }

    @Override
    public void initialize(AlgorithmParameterSpec given, SecureRandom source)
            throws InvalidAlgorithmParameterException {
        if (!(given instanceof RSAKeyGenParameterSpec spec)) {
            throw new InvalidAlgorithmParameterException("Only RSAKeyGenParameterSpec supported");
        }
        initialize(spec.getKeysize(), source);
        if (spec.getPublicExponent() != null) {
            exponent = spec.getPublicExponent();
        }
    }

    @Override
    public KeyPair generateKeyPair() {
        if (bits < LEAST_BITS) {
            throw new RuntimeException(RsaCipher.error("7e", "KEY_SIZE_TOO_SMALL"));
        }
        if (exponent.signum() <= 0 || !exponent.testBit(0)) {
            throw new RuntimeException(RsaCipher.error("65", "BAD_E_VALUE"));
        }
        BigInteger first = prime(bits - bits / 2);
        BigInteger second = prime(bits / 2);
        // A program's own source of randomness may give the same bytes each time.
        while (second.equals(first)) {
            second = primeAfter(second);
        }
        BigInteger p = first.max(second);
        BigInteger q = first.min(second);
        BigInteger orderP = p.subtract(BigInteger.ONE);
        BigInteger orderQ = q.subtract(BigInteger.ONE);
        BigInteger secret = exponent.modInverse(orderP.multiply(orderQ).divide(orderP.gcd(orderQ)));
        BigInteger modulus = p.multiply(q);
        RSAPrivateCrtKeySpec numbers = new RSAPrivateCrtKeySpec(
                modulus, exponent, secret, p, q, secret.mod(orderP), secret.mod(orderQ), q.modInverse(p));
        return new KeyPair(new OpenSSLRSAPublicKey(modulus, exponent), new OpenSSLRSAPrivateCrtKey(numbers));
    }

    /** Its two highest bits are set, so that a product of two such has as many bits as both. */
    private BigInteger prime(int size) {
        BigInteger start = new BigInteger(1, Bytes.random((size + 7) / 8, random)).shiftRight(-size & 7);
        return primeAfter(start.setBit(size - 1).setBit(size - 2));
    }

    private BigInteger primeAfter(BigInteger start) {
        BigInteger prime = start.nextProbablePrime();
        while (!prime.subtract(BigInteger.ONE).gcd(exponent).equals(BigInteger.ONE)) {
            prime = prime.nextProbablePrime();
        }
        return prime;
    }
}
