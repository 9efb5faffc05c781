package com.android.org.conscrypt;

import java.security.InvalidKeyException;
import java.security.spec.InvalidKeySpecException;
import java.security.spec.KeySpec;
import javax.crypto.SecretKey;
import javax.crypto.SecretKeyFactorySpi;
import javax.crypto.spec.DESedeKeySpec;
import javax.crypto.spec.SecretKeySpec;

/** Unlike OpenJDK's, it leaves the parity bits of a key as they are. */
final class TripleDesKeyFactory extends SecretKeyFactorySpi {
    @Override
    protected SecretKey engineGenerateSecret(KeySpec spec) throws InvalidKeySpecException {
        if (spec instanceof DESedeKeySpec bytes) {
            return new SecretKeySpec(bytes.getKey(), "DESEDE");
        }
        if (spec instanceof SecretKeySpec key) {
            checkParity(key, "SecretKeySpec");
            return key;
        }
        throw new InvalidKeySpecException(
                spec == null ? "Null KeySpec" : "Unsupported KeySpec class: " + spec.getClass().getName());
    }

    @Override
    protected KeySpec engineGetKeySpec(SecretKey key, Class<?> specClass) throws InvalidKeySpecException {
        if (key == null) {
            throw new InvalidKeySpecException("Null SecretKey");
        }
        if (specClass == SecretKeySpec.class) {
            checkParity(key, "SecretKey");
            return key instanceof SecretKeySpec spec ? spec : new SecretKeySpec(key.getEncoded(), "DESEDE");
        }
        if (specClass != DESedeKeySpec.class) {
            throw new InvalidKeySpecException("Unsupported KeySpec class: " + specClass);
        }
        try {
            return new DESedeKeySpec(key.getEncoded());
        } catch (InvalidKeyException e) {
            throw new InvalidKeySpecException(e);
        }
    }

    private static void checkParity(SecretKey key, String what) throws InvalidKeySpecException {
        try {
            if (!DESedeKeySpec.isParityAdjusted(key.getEncoded(), 0)) {
                throw new InvalidKeySpecException(what + " is not a parity-adjusted DESEDE key");
            }
        } catch (InvalidKeyException e) {
            throw new InvalidKeySpecException(e);
        }
    }

    @Override
    protected SecretKey engineTranslateKey(SecretKey key) throws InvalidKeyException {
        if (key == null) {
            throw new InvalidKeyException("Null SecretKey");
        }
        return new SecretKeySpec(key.getEncoded(), key.getAlgorithm());
    }
}
