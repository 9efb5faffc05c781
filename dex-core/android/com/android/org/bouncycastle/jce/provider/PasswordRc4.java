package com.android.org.bouncycastle.jce.provider;

import java.security.AlgorithmParameters;
import java.security.InvalidAlgorithmParameterException;
import java.security.InvalidKeyException;
import java.security.Key;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.security.spec.AlgorithmParameterSpec;
import javax.crypto.NoSuchPaddingException;
import javax.crypto.spec.PBEParameterSpec;
import jdk.internal.crypto.Dialect;
import jdk.internal.crypto.KeyStream;
import jdk.internal.crypto.PipelineCipher;

/** RC4, with a key that is derived from a password. */
final class PasswordRc4 extends PipelineCipher {
    private String parametersName;
    private PBEParameterSpec salted;

    PasswordRc4() {
        super(Dialect.BOUNCY_CASTLE);
    }

    @Override
    protected void engineSetMode(String mode) throws NoSuchAlgorithmException {
        if (!mode.equalsIgnoreCase("ECB") && !mode.equals("NONE")) {
            super.engineSetMode(mode);
        }
    }

    @Override
    protected void engineSetPadding(String padding) throws NoSuchPaddingException {
        if (!padding.equalsIgnoreCase("NoPadding")) {
            super.engineSetPadding(padding);
        }
    }

    @Override
    protected void init(boolean encrypts, Key key, AlgorithmParameterSpec spec, SecureRandom random)
            throws InvalidKeyException, InvalidAlgorithmParameterException {
        if (!(key instanceof PasswordKey password)) {
            if (spec != null) {
                throw new InvalidAlgorithmParameterException("unknown parameter type.");
            }
            throw new InvalidKeyException("Algorithm requires a PBE key");
        }
        KeyAndIv material = password.materialFor(spec);
        if (material.iv != null || material.key.length == 0) {
            throw new InvalidKeyException("invalid parameter passed to RC4 init");
        }
        parametersName = password.parametersName();
        salted = password.derived == null
                ? (PBEParameterSpec) spec : new PBEParameterSpec(password.getSalt(), password.getIterationCount());
        pipeline = KeyStream.rc4(material.key);
    }

    @Override
    protected int engineGetBlockSize() {
        return 0;
    }

    @Override
    protected AlgorithmParameters engineGetParameters() {
        return salted == null ? null : parametersFor(parametersName, salted);
    }
}
