package com.android.org.bouncycastle.jce.provider;

import java.security.InvalidAlgorithmParameterException;
import java.security.spec.AlgorithmParameterSpec;
import java.util.Arrays;
import javax.crypto.interfaces.PBEKey;
import javax.crypto.spec.PBEKeySpec;
import javax.crypto.spec.PBEParameterSpec;

/**
 * A key from a {@code PBEKeySpec}. If that had a salt, the key has been derived already, and a cipher ignores the salt
 * in its own parameters. Otherwise the key stands for the password, and a cipher derives what it needs by the key's
 * scheme.
 */
public final class PasswordKey implements PBEKey {
    private static final long serialVersionUID = 1;

    /** The name under which the provider lists the key's factory. */
    private final String factory;
    private final char[] password;
    private final byte[] salt;
    private final int rounds;
    /** Null if there was no salt. */
    final KeyAndIv derived;
    private boolean isDestroyed;

    PasswordKey(String factory, PBEKeySpec spec, KeyAndIv derived) {
        this.factory = factory;
        this.derived = derived;
        password = spec.getPassword();
        salt = spec.getSalt();
        rounds = spec.getIterationCount();
    }

    Scheme scheme() {
        return Scheme.named(factory);
    }

    /** The key and IV that it gives with a cipher's or a MAC's parameters. */
    KeyAndIv materialFor(AlgorithmParameterSpec spec) throws InvalidAlgorithmParameterException {
        checkNotDestroyed();
        if (derived != null) {
            return derived;
        }
        if (spec instanceof PBEParameterSpec salted) {
            return scheme().derive(getEncoded(), salted);
        }
        throw new InvalidAlgorithmParameterException("PBE requires PBE parameters to be set.");
    }

    /** The name of the {@code AlgorithmParameters} of a cipher that uses it. */
    String parametersName() {
        Scheme scheme = scheme();
        return scheme.oid == null || scheme.keyName.contains("AES-CBC") ? scheme.keyName : scheme.oid;
    }

    private void checkNotDestroyed() {
        if (isDestroyed) {
            throw new IllegalStateException("key has been destroyed");
        }
    }

    @Override
    public String getAlgorithm() {
        return scheme().keyName;
    }

    @Override
    public String getFormat() {
        return "RAW";
    }

    @Override
    public byte[] getEncoded() {
        checkNotDestroyed();
        return derived == null ? scheme().encode(password) : derived.key.clone();
    }

    @Override
    public char[] getPassword() {
        checkNotDestroyed();
        return password.clone();
    }

    @Override
    public byte[] getSalt() {
        return salt == null ? null : salt.clone();
    }

    @Override
    public int getIterationCount() {
        return rounds;
    }

    @Override
    public void destroy() {
        Arrays.fill(password, '\0');
        isDestroyed = true;
    }

    @Override
    public boolean isDestroyed() {
        return isDestroyed;
    }
}
