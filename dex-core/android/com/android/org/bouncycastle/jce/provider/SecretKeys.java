package com.android.org.bouncycastle.jce.provider;

import java.security.InvalidKeyException;
import java.security.spec.InvalidKeySpecException;
import java.security.spec.KeySpec;
import javax.crypto.SecretKey;
import javax.crypto.SecretKeyFactorySpi;
import javax.crypto.spec.DESKeySpec;
import javax.crypto.spec.PBEKeySpec;
import javax.crypto.spec.SecretKeySpec;

/** Bouncy Castle's factories of secret keys: that of DES, and those that start from a password. */
final class SecretKeys extends SecretKeyFactorySpi {
    private final String name;
    /** Null for DES. */
    private final Scheme scheme;

    SecretKeys(String name) {
        this.name = name;
        scheme = name.equals("DES") ? null : Scheme.named(name);
    }

    private String keyName() {
        return scheme == null ? name : scheme.keyName;
    }

    @Override
    protected SecretKey engineGenerateSecret(KeySpec spec) throws InvalidKeySpecException {
        if (scheme != null && spec instanceof PBEKeySpec password) {
            return new PasswordKey(name, password, scheme.isPbkdf2() ? deriveAsAsked(password) : derive(password));
        }
        if (scheme == null && spec instanceof DESKeySpec des) {
            return new SecretKeySpec(des.getKey(), name);
        }
        if (scheme == null && spec instanceof SecretKeySpec plain) {
            return new SecretKeySpec(plain.getEncoded(), name);
        }
        throw new InvalidKeySpecException("Invalid KeySpec");
    }

    private KeyAndIv derive(PBEKeySpec spec) {
        if (spec.getSalt() == null) {
            return null;
        }
        byte[] password = scheme.encode(spec.getPassword());
        return scheme.derive(password, spec.getSalt(), spec.getIterationCount(), scheme.keyLength, scheme.ivLength);
    }

    /** With PBKDF2, the length that is asked for wins over the one in the algorithm's name. */
    private KeyAndIv deriveAsAsked(PBEKeySpec spec) throws InvalidKeySpecException {
        byte[] password = scheme.encode(spec.getPassword());
        if (spec.getSalt() == null) {
            if (password.length > 0 && scheme.keyLength != 0) {
                return null;
            }
            throw new InvalidKeySpecException("missing required salt");
        }
        if (spec.getKeyLength() <= 0) {
            throw new InvalidKeySpecException("positive key length required: " + spec.getKeyLength());
        }
        if (password.length == 0) {
            throw new IllegalArgumentException("password empty");
        }
        return scheme.derive(password, spec.getSalt(), spec.getIterationCount(), spec.getKeyLength() / 8, 0);
    }

    @Override
    protected KeySpec engineGetKeySpec(SecretKey key, Class<?> wanted) throws InvalidKeySpecException {
        if (wanted == null || key == null) {
            throw new InvalidKeySpecException((wanted == null ? "keySpec" : "key") + " parameter is null");
        }
        if (wanted == SecretKeySpec.class) {
            return new SecretKeySpec(key.getEncoded(), keyName());
        }
        if (wanted != DESKeySpec.class) {
            throw new InvalidKeySpecException("Invalid KeySpec");
        }
        try {
            return new DESKeySpec(key.getEncoded());
        } catch (InvalidKeyException e) {
            throw new InvalidKeySpecException(e.toString());
        }
    }

    @Override
    protected SecretKey engineTranslateKey(SecretKey key) throws InvalidKeyException {
        if (key == null) {
            throw new InvalidKeyException("key parameter is null");
        }
        if (!key.getAlgorithm().equalsIgnoreCase(keyName())) {
            throw new InvalidKeyException("Key not of type " + keyName() + ".");
        }
        return new SecretKeySpec(key.getEncoded(), keyName());
    }
}
