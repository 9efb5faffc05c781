package com.android.org.conscrypt;

import java.security.InvalidKeyException;
import java.security.Key;
import java.security.SignatureException;
import java.security.interfaces.RSAKey;
import java.util.Arrays;
import jdk.internal.crypto.Der;
import jdk.internal.crypto.Hash;
import jdk.internal.crypto.HashingSignature;
import jdk.internal.crypto.Rsa;

/** RSA with the padding of PKCS #1. A signature of the wrong length is false, where OpenJDK throws. */
class RsaSignature extends HashingSignature {
    RSAKey key;

    RsaSignature(Hash hash) {
        super(hash);
    }

    @Override
    protected final void setKey(Key given) throws InvalidKeyException {
        if (given instanceof RSAKey rsa) {
            key = rsa;
        } else if (given != null && "RSA".equals(given.getAlgorithm())) {
            key = (RSAKey) new RsaKeyFactory(false).engineTranslateKey(given);
        } else {
            throw new InvalidKeyException("Signature initialized as RSA (not RSA)");
        }
    }

    /** What goes inside the padding. */
    private byte[] content(byte[] input) {
        return hash == null ? input : Der.sequence(hash.identifier(), Der.octets(input));
    }

    @Override
    protected byte[] sign(byte[] input) throws SignatureException {
        byte[] content = content(input);
        int blockSize = Rsa.blockSize(key);
        if (content.length > blockSize - Rsa.PKCS1_OVERHEAD) {
            throw tooLarge();
        }
        return Rsa.apply(key, Rsa.padPkcs1(Rsa.SIGNING, content, blockSize, null));
    }

    static SignatureException tooLarge() {
        return new SignatureException(RsaCipher.error("72", "DATA_TOO_LARGE_FOR_KEY_SIZE"));
    }

    /** The block that was signed; null if these bytes cannot be a signature with this key. */
    final byte[] recover(byte[] signature) {
        return signature.length == Rsa.blockSize(key) ? Rsa.apply(key, signature) : null;
    }

    @Override
    protected boolean verify(byte[] input, byte[] signature) throws SignatureException {
        if (hash == null && signature.length > Rsa.blockSize(key)) {
            throw new SignatureException(
                    "Input signature length is too large: " + signature.length + " > " + Rsa.blockSize(key));
        }
        byte[] block = recover(signature);
        return block != null && Arrays.equals(Rsa.unpadPkcs1(Rsa.SIGNING, block), content(input));
    }
}
