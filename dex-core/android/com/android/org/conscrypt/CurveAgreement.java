package com.android.org.conscrypt;

import java.math.BigInteger;
import java.security.InvalidAlgorithmParameterException;
import java.security.InvalidKeyException;
import java.security.Key;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.SecureRandom;
import java.security.interfaces.ECPublicKey;
import java.security.spec.AlgorithmParameterSpec;
import jdk.internal.crypto.Bytes;
import jdk.internal.crypto.SharedSecret;

/** ECDH and X25519. Unlike OpenJDK's, they give the secret as a key of any algorithm. */
final class CurveAgreement extends SharedSecret {
    private final boolean isX25519;
    private Key privateKey;

    CurveAgreement(boolean isX25519) {
        this.isX25519 = isX25519;
    }

    @Override
    protected void engineInit(Key key, SecureRandom random) throws InvalidKeyException {
        if (!(key instanceof PrivateKey)) {
            throw new InvalidKeyException(key == null ? "key == null" : "Not a private key: " + key.getClass());
        }
        privateKey = isX25519 ? key : EcKeyFactory.translated(key);
    }

    @Override
    protected void engineInit(Key key, AlgorithmParameterSpec spec, SecureRandom random)
            throws InvalidKeyException, InvalidAlgorithmParameterException {
        if (spec != null) {
            throw new InvalidAlgorithmParameterException("No algorithm parameters supported");
        }
        engineInit(key, random);
    }

    @Override
    protected Key engineDoPhase(Key key, boolean isLast) throws InvalidKeyException {
        if (privateKey == null || !isLast) {
            throw new IllegalStateException(privateKey == null ? "Not initialized" : "DH only has one phase");
        }
        if (!(key instanceof PublicKey)) {
            throw new InvalidKeyException(key == null ? "key == null" : "Not a public key: " + key.getClass());
        }
        secret = isX25519 ? X25519.agree(privateKey, key) : agree((OpenSSLECPrivateKey) privateKey, key);
        return null;
    }

    private static byte[] agree(OpenSSLECPrivateKey own, Key key) throws InvalidKeyException {
        ECPublicKey other = (ECPublicKey) EcKeyFactory.translated(key);
        if (!own.curve.isSameAs(other.getParams())) {
            throw new InvalidKeyException("the two keys are on different curves");
        }
        BigInteger x = own.curve.multiply(own.getS(), other.getW()).getAffineX();
        if (x == null) {
            throw new InvalidKeyException("the shared point is at infinity");
        }
        return Bytes.of(x, Bytes.lengthOf(own.curve.prime));
    }
}
