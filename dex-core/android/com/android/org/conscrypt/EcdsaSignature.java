package com.android.org.conscrypt;

import java.math.BigInteger;
import java.security.InvalidKeyException;
import java.security.Key;
import java.security.interfaces.ECPrivateKey;
import java.security.interfaces.ECPublicKey;
import java.security.interfaces.RSAKey;
import jdk.internal.crypto.GroupSignature;
import jdk.internal.crypto.Hash;

/** ECDSA. A signature that is badly encoded is false, where OpenJDK throws. */
final class EcdsaSignature extends GroupSignature {
    private EcKeys key;

    EcdsaSignature(Hash hash) {
        super(hash);
    }

    @Override
    protected void setKey(Key given) throws InvalidKeyException {
        if (given instanceof RSAKey) {
            throw new InvalidKeyException("Signature initialized as EC (not EC)");
        }
        key = EcKeyFactory.translated(given);
    }

    @Override
    protected BigInteger order() {
        return key.getParams().getOrder();
    }

    @Override
    protected BigInteger secret() {
        return ((ECPrivateKey) key).getS();
    }

    @Override
    protected BigInteger ofGenerator(BigInteger times) {
        BigInteger x = key.curve.multiply(times, key.getParams().getGenerator()).getAffineX();
        return x == null ? BigInteger.ZERO : x;
    }

    @Override
    protected BigInteger ofBoth(BigInteger times, BigInteger keyTimes) {
        return key.curve.sum(times, keyTimes, ((ECPublicKey) key).getW()).getAffineX();
    }

    @Override
    protected boolean malformed() {
        return false;
    }
}
