package jdk.internal.crypto;

import java.io.ByteArrayOutputStream;
import java.security.InvalidKeyException;
import java.security.Key;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.SignatureException;
import java.security.SignatureSpi;

/** A signature of the digest of a message or, if it has no hash, of the message itself. */
public abstract class HashingSignature extends SignatureSpi {
    /** Null for the algorithms named {@code NONEwith...}. */
    protected final Hash hash;
    private final Digest digest;
    private final ByteArrayOutputStream message = new ByteArrayOutputStream();

    protected HashingSignature(Hash hash) {
        this.hash = hash;
        digest = hash == null ? null : new Digest(hash);
    }

    /** Checks and keeps a public or a private key. */
    protected abstract void setKey(Key key) throws InvalidKeyException;

    protected abstract byte[] sign(byte[] input) throws SignatureException;

    protected abstract boolean verify(byte[] input, byte[] signature) throws SignatureException;

    /** What is to be signed. It leaves the message empty. */
    private byte[] takeInput() {
        byte[] input = digest == null ? message.toByteArray() : digest.engineDigest();
        message.reset();
        return input;
    }

    @Override
    protected final void engineInitSign(PrivateKey key) throws InvalidKeyException {
        setKey(key);
        takeInput();
    }

    @Override
    protected final void engineInitVerify(PublicKey key) throws InvalidKeyException {
        setKey(key);
        takeInput();
    }

    @Override
    protected final void engineUpdate(byte input) {
        engineUpdate(new byte[] {input}, 0, 1);
    }

    @Override
    protected final void engineUpdate(byte[] input, int offset, int length) {
        if (digest == null) {
            message.write(input, offset, length);
        } else {
            digest.engineUpdate(input, offset, length);
        }
    }

    @Override
    protected final byte[] engineSign() throws SignatureException {
        return sign(takeInput());
    }

    @Override
    protected final boolean engineVerify(byte[] signature) throws SignatureException {
        return verify(takeInput(), signature);
    }

    /** Android ignores parameters that go by name. */
    @Override
    @Deprecated
    protected final void engineSetParameter(String name, Object value) {}

    @Override
    @Deprecated
    protected final Object engineGetParameter(String name) {
        return null;
    }
}
