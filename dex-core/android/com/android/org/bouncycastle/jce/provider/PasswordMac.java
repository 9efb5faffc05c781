package com.android.org.bouncycastle.jce.provider;

import java.security.InvalidAlgorithmParameterException;
import java.security.InvalidKeyException;
import java.security.Key;
import java.security.spec.AlgorithmParameterSpec;
import javax.crypto.spec.PBEParameterSpec;
import jdk.internal.crypto.Hash;
import jdk.internal.crypto.Hmac;

/** HMAC with SHA-1, for a key that is either derived from a password or plain. */
final class PasswordMac extends Hmac {
    PasswordMac() {
        super(Hash.SHA1);
    }

    @Override
    protected void engineInit(Key key, AlgorithmParameterSpec spec)
            throws InvalidKeyException, InvalidAlgorithmParameterException {
        if (!(key instanceof PasswordKey password)) {
            super.engineInit(key, spec);
        } else if (password.derived == null && spec instanceof PBEParameterSpec salted
                && password.scheme().kind == Scheme.Kind.PKCS12) {
            // The key of a cipher's factory is derived for another purpose when a MAC uses it.
            Scheme scheme = password.scheme();
            setKey(Derivations.pkcs12(scheme.hash, Derivations.FOR_MAC, key.getEncoded(),
                    salted.getSalt(), salted.getIterationCount(), scheme.keyLength));
        } else {
            setKey(password.materialFor(spec).key);
        }
    }
}
