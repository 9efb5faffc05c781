package com.android.org.bouncycastle.jce.provider;

import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.InvalidAlgorithmParameterException;
import java.security.InvalidKeyException;
import java.security.Key;
import java.security.SecureRandom;
import java.security.spec.AlgorithmParameterSpec;
import java.util.Locale;
import javax.crypto.SecretKey;
import javax.crypto.interfaces.DHPrivateKey;
import javax.crypto.interfaces.DHPublicKey;
import javax.crypto.spec.DHParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import jdk.internal.crypto.Bytes;
import jdk.internal.crypto.SharedSecret;

/** Diffie-Hellman. Unlike OpenJDK's, it gives the start of the secret as a key for a cipher. */
final class DhAgreement extends SharedSecret {
    private BigInteger exponent;
    private DHParameterSpec group;

    @Override
    protected void engineInit(Key key, SecureRandom random) throws InvalidKeyException {
        if (!(key instanceof DHPrivateKey own)) {
            throw new InvalidKeyException("DHKeyAgreement requires DHPrivateKey");
        }
        exponent = own.getX();
        group = own.getParams();
        secret = null;
    }

    @Override
    protected void engineInit(Key key, AlgorithmParameterSpec spec, SecureRandom random)
            throws InvalidKeyException, InvalidAlgorithmParameterException {
        engineInit(key, random);
        if (spec instanceof DHParameterSpec given) {
            group = given;
        } else if (spec != null) {
            throw new InvalidAlgorithmParameterException("DHKeyAgreement only accepts DHParameterSpec");
        }
    }

    @Override
    protected Key engineDoPhase(Key key, boolean isLast) throws InvalidKeyException {
        if (exponent == null) {
            throw new IllegalStateException("Diffie-Hellman not initialised.");
        }
        if (!(key instanceof DHPublicKey other)) {
            throw new InvalidKeyException("DHKeyAgreement doPhase requires DHPublicKey");
        }
        BigInteger prime = group.getP();
        if (!other.getParams().getP().equals(prime) || !other.getParams().getG().equals(group.getG())) {
            throw new InvalidKeyException("DHPublicKey not for this KeyAgreement!");
        }
        BigInteger y = other.getY();
        if (y.compareTo(BigInteger.TWO) < 0 || y.compareTo(prime.subtract(BigInteger.TWO)) > 0) {
            throw new InvalidKeyException("Invalid DH PublicKey");
        }
        BigInteger shared = y.modPow(exponent, prime);
        if (shared.equals(BigInteger.ONE)) {
            throw new InvalidKeyException("Shared key can't be 1");
        }
        secret = Bytes.of(shared, Bytes.lengthOf(prime));
        try {
            return isLast ? null : DhKeyPairs.publicKey(shared, group);
        } catch (GeneralSecurityException e) {
            throw new InvalidKeyException(e);
        }
    }

    /** A name such as {@code AES[128]} says how many bits are wanted. */
    @Override
    protected SecretKey engineGenerateSecret(String algorithm) {
        byte[] whole = engineGenerateSecret();
        int bracket = algorithm.indexOf('[');
        if (bracket > 0) {
            int bits = Integer.parseInt(algorithm.substring(bracket + 1, algorithm.indexOf(']')));
            return new SecretKeySpec(whole, 0, bits / 8, algorithm.substring(0, bracket));
        }
        String name = algorithm.toUpperCase(Locale.ROOT);
        int length = switch (name) {
            case "DES" -> 8;
            case "BLOWFISH" -> 16;
            case "DESEDE" -> 24;
            case "AES" -> 32;
            default -> whole.length;
        };
        if (name.equals("DES")) {
            Bytes.setOddParity(whole);
        }
        return new SecretKeySpec(whole, 0, length, algorithm);
    }
}
