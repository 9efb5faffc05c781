package com.android.org.conscrypt;

import java.math.BigInteger;
import java.security.AlgorithmParameters;
import java.security.GeneralSecurityException;
import java.security.InvalidAlgorithmParameterException;
import java.security.ProviderException;
import java.security.SignatureException;
import java.security.spec.AlgorithmParameterSpec;
import java.security.spec.MGF1ParameterSpec;
import java.security.spec.PSSParameterSpec;
import java.util.Arrays;
import jdk.internal.crypto.Bytes;
import jdk.internal.crypto.Hash;
import jdk.internal.crypto.Rsa;

/** RSA with the padding PSS of RFC 8017. By default the mask uses the same hash, and the salt is as long as that. */
final class PssSignature extends RsaSignature {
    private static final byte TRAILER = (byte) 0xbc;

    private Hash maskHash;
    private int saltLength;

    PssSignature(Hash hash) {
        super(hash);
        maskHash = hash;
        saltLength = hash.size;
    }

    @Override
    protected void engineSetParameter(AlgorithmParameterSpec given) throws InvalidAlgorithmParameterException {
        if (!(given instanceof PSSParameterSpec spec)) {
            throw new InvalidAlgorithmParameterException(
                    "Unsupported parameter: " + given + ". Only java.security.spec.PSSParameterSpec supported");
        }
        if (Hash.named(spec.getDigestAlgorithm()) != hash) {
            throw new InvalidAlgorithmParameterException("Changing content digest algorithm not supported");
        }
        Hash wanted = Rsa.maskHash(spec.getMGFAlgorithm(), spec.getMGFParameters());
        if (wanted == null) {
            throw new InvalidAlgorithmParameterException("Unsupported MGF algorithm: " + spec.getMGFAlgorithm());
        }
        if (spec.getTrailerField() != 1) {
            throw new InvalidAlgorithmParameterException("Unsupported trailer field: " + spec.getTrailerField());
        }
        maskHash = wanted;
        saltLength = spec.getSaltLength();
    }

    @Override
    protected AlgorithmParameters engineGetParameters() {
        try {
            AlgorithmParameters parameters = AlgorithmParameters.getInstance("PSS");
            MGF1ParameterSpec mask = new MGF1ParameterSpec(maskHash.standardName);
            parameters.init(new PSSParameterSpec(hash.standardName, "MGF1", mask, saltLength, 1));
            return parameters;
        } catch (GeneralSecurityException e) {
            throw new ProviderException("Failed to create PSS AlgorithmParameters", e);
        }
    }

    /** The encoding has one bit less than the modulus. */
    private int encodingBits() {
        return key.getModulus().bitLength() - 1;
    }

    /** The length of the masked part, which is zeros, a 1 and the salt. */
    private int bodyLength() {
        return (encodingBits() + 7) / 8 - hash.size - 1;
    }

    private byte[] encode(byte[] digest, byte[] salt) {
        byte[] seed = hash.of(new byte[8], digest, salt);
        byte[] body = Bytes.join(new byte[bodyLength() - salt.length - 1], new byte[] {1}, salt);
        Rsa.mask(maskHash, seed, body);
        body[0] &= (byte) (0xff >> (-encodingBits() & 7));
        return Bytes.join(body, seed, new byte[] {TRAILER});
    }

    @Override
    protected byte[] sign(byte[] digest) throws SignatureException {
        if (saltLength >= bodyLength()) {
            throw tooLarge();
        }
        return Rsa.apply(key, encode(digest, Bytes.random(saltLength, null)));
    }

    /** Takes the salt out, and sees whether it leads to the same encoding. */
    @Override
    protected boolean verify(byte[] digest, byte[] signature) {
        byte[] block = recover(signature);
        if (block == null || saltLength >= bodyLength()) {
            return false;
        }
        int seedStart = block.length - 1 - hash.size;
        byte[] body = Arrays.copyOfRange(block, seedStart - bodyLength(), seedStart);
        Rsa.mask(maskHash, Arrays.copyOfRange(block, seedStart, block.length - 1), body);
        byte[] salt = Arrays.copyOfRange(body, body.length - saltLength, body.length);
        return new BigInteger(1, encode(digest, salt)).equals(new BigInteger(1, block));
    }
}
