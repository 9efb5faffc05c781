package jdk.internal.crypto;

import java.security.InvalidAlgorithmParameterException;
import java.security.SecureRandom;
import java.security.spec.MGF1ParameterSpec;
import java.util.Arrays;
import javax.crypto.spec.OAEPParameterSpec;
import javax.crypto.spec.PSource;

/** The padding OAEP of RFC 8017, with its parameters. */
public final class Oaep {
    public static final String MGF1_OID = "1.2.840.113549.1.1.8";

    public final Hash hash;
    public final Hash maskHash;
    private final byte[] label;

    /** As a transformation names it. Unlike OpenJDK, Android uses that hash for the mask too. */
    public Oaep(Hash hash) {
        this.hash = hash;
        maskHash = hash;
        label = Bytes.EMPTY;
    }

    public Oaep(OAEPParameterSpec spec) throws InvalidAlgorithmParameterException {
        hash = Hash.named(spec.getDigestAlgorithm());
        maskHash = Rsa.maskHash(spec.getMGFAlgorithm(), spec.getMGFParameters());
        if (hash == null) {
            throw new InvalidAlgorithmParameterException("Unsupported algorithm: " + spec.getDigestAlgorithm());
        }
        if (maskHash == null) {
            throw new InvalidAlgorithmParameterException("Only MGF1 supported as mask generation function");
        }
        if (!(spec.getPSource() instanceof PSource.PSpecified source)) {
            throw new InvalidAlgorithmParameterException("Only PSpecified accepted for PSource");
        }
        label = source.getValue();
    }

    public OAEPParameterSpec spec() {
        MGF1ParameterSpec mask = new MGF1ParameterSpec(maskHash.standardName);
        return new OAEPParameterSpec(hash.standardName, "MGF1", mask, new PSource.PSpecified(label));
    }

    /** How much of a block it takes at least. */
    public int overhead() {
        return 2 * hash.size + 2;
    }

    /** The message leaves room for the overhead. */
    public byte[] pad(byte[] message, int blockSize, SecureRandom random) {
        byte[] zeros = new byte[blockSize - overhead() - message.length];
        byte[] body = Bytes.join(hash.of(label), zeros, new byte[] {1}, message);
        byte[] seed = Bytes.random(hash.size, random);
        Rsa.mask(maskHash, seed, body);
        Rsa.mask(maskHash, body, seed);
        return Bytes.join(new byte[1], seed, body);
    }

    /** The message, or null if the padding is wrong. */
    public byte[] unpad(byte[] block) {
        if (block.length < overhead() || block[0] != 0) {
            return null;
        }
        byte[] seed = Arrays.copyOfRange(block, 1, 1 + hash.size);
        byte[] body = Arrays.copyOfRange(block, 1 + hash.size, block.length);
        Rsa.mask(maskHash, body, seed);
        Rsa.mask(maskHash, seed, body);
        int marker = hash.size;
        while (marker < body.length - 1 && body[marker] == 0) {
            marker++;
        }
        if (body[marker] != 1 || !Arrays.equals(Arrays.copyOf(body, hash.size), hash.of(label))) {
            return null;
        }
        return Arrays.copyOfRange(body, marker + 1, body.length);
    }
}
