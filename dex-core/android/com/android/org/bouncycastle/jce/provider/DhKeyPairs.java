package com.android.org.bouncycastle.jce.provider;

import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.InvalidAlgorithmParameterException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGeneratorSpi;
import java.security.NoSuchAlgorithmException;
import java.security.ProviderException;
import java.security.PublicKey;
import java.security.SecureRandom;
import java.security.spec.AlgorithmParameterSpec;
import javax.crypto.spec.DHParameterSpec;
import javax.crypto.spec.DHPrivateKeySpec;
import javax.crypto.spec.DHPublicKeySpec;
import jdk.internal.crypto.Bytes;

/** Makes Diffie-Hellman key pairs. Unlike OpenJDK's, it takes a group of any size; the default has 2,048 bits. */
final class DhKeyPairs extends KeyPairGeneratorSpi {
    private int bits = 2048;
    /** Null until it is given or needed. */
    private DHParameterSpec group;
    private SecureRandom random = new SecureRandom();

    @Override
    public void initialize(int size, SecureRandom source) {
        bits = size;
        group = null;
        random = source == null ? random : source;
    }

    @Override
    public void initialize(AlgorithmParameterSpec spec, SecureRandom source)
            throws InvalidAlgorithmParameterException {
        if (!(spec instanceof DHParameterSpec given)) {
            throw new InvalidAlgorithmParameterException("parameter object not a DHParameterSpec");
        }
        initialize(given.getP().bitLength(), source);
        group = given;
    }

    @Override
    public KeyPair generateKeyPair() {
        try {
            if (group == null) {
                group = sun.security.provider.ParameterCache.getDHParameterSpec(bits, random);
            }
            BigInteger largest = group.getP().subtract(BigInteger.ONE);
            BigInteger bound = group.getL() > 0 ? BigInteger.ONE.shiftLeft(group.getL()).min(largest) : largest;
            BigInteger x = Bytes.randomBelow(bound, random);
            BigInteger y = group.getG().modPow(x, group.getP());
            return new KeyPair(publicKey(y, group), keyFactory().generatePrivate(
                    new DHPrivateKeySpec(x, group.getP(), group.getG())));
        } catch (GeneralSecurityException e) {
            throw new ProviderException("cannot make a Diffie-Hellman key of " + bits + " bits", e);
        }
    }

    private static KeyFactory keyFactory() throws NoSuchAlgorithmException {
        return KeyFactory.getInstance("DH");
    }

    static PublicKey publicKey(BigInteger y, DHParameterSpec group) throws GeneralSecurityException {
        return keyFactory().generatePublic(new DHPublicKeySpec(y, group.getP(), group.getG()));
    }
}
