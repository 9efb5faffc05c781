package jdk.internal.crypto;

import java.security.NoSuchAlgorithmException;
import javax.crypto.KeyAgreementSpi;
import javax.crypto.SecretKey;
import javax.crypto.ShortBufferException;
import javax.crypto.spec.SecretKeySpec;

/** A key agreement, once it has its secret. */
public abstract class SharedSecret extends KeyAgreementSpi {
    /** Null until the last phase. */
    protected byte[] secret;

    @Override
    protected final byte[] engineGenerateSecret() {
        if (secret == null) {
            throw new IllegalStateException("Key agreement not completed");
        }
        return secret.clone();
    }

    @Override
    protected final int engineGenerateSecret(byte[] output, int offset) throws ShortBufferException {
        byte[] bytes = engineGenerateSecret();
        int room = output.length - offset;
        if (bytes.length > room) {
            throw new ShortBufferException("Needed: " + bytes.length + ", available: " + room);
        }
        System.arraycopy(bytes, 0, output, offset, bytes.length);
        return bytes.length;
    }

    @Override
    protected SecretKey engineGenerateSecret(String algorithm) throws NoSuchAlgorithmException {
        return new SecretKeySpec(engineGenerateSecret(), algorithm);
    }
}
