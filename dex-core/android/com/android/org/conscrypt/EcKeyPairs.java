package com.android.org.conscrypt;

import java.security.InvalidAlgorithmParameterException;
import java.security.InvalidParameterException;
import java.security.KeyPair;
import java.security.KeyPairGeneratorSpi;
import java.security.SecureRandom;
import java.security.spec.AlgorithmParameterSpec;
import java.security.spec.ECGenParameterSpec;
import java.security.spec.ECParameterSpec;
import jdk.internal.crypto.Bytes;

/** Makes key pairs on a curve, which is P-256 by default. The randomness is always the system's. */
final class EcKeyPairs extends KeyPairGeneratorSpi {
    private Curve curve = Curve.ofSize(256);

    @Override
    public void initialize(int bits, SecureRandom ignored) {
        Curve wanted = Curve.ofSize(bits);
        if (wanted == null) {
            throw new InvalidParameterException("unknown key size " + bits);
        }
        curve = wanted;
    }

    @Override
    public void initialize(AlgorithmParameterSpec spec, SecureRandom ignored)
            throws InvalidAlgorithmParameterException {
        curve = curveOf(spec);
    }

    static Curve curveOf(AlgorithmParameterSpec spec) throws InvalidAlgorithmParameterException {
        if (spec instanceof ECParameterSpec numbers) {
            return Curve.of(numbers);
        }
        if (!(spec instanceof ECGenParameterSpec byName)) {
            throw new InvalidAlgorithmParameterException("parameter must be ECParameterSpec or ECGenParameterSpec");
        }
        Curve named = Curve.named(byName.getName());
        if (named == null) {
            throw new InvalidAlgorithmParameterException("unknown curve name: " + byName.getName());
        }
        return named;
    }

    @Override
    public KeyPair generateKeyPair() {
        OpenSSLECPrivateKey key = new OpenSSLECPrivateKey(curve, Bytes.randomBelow(curve.spec.getOrder(), null));
        return new KeyPair(new OpenSSLECPublicKey(curve, key.publicPoint()), key);
    }
}
