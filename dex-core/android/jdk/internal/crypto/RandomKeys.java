package jdk.internal.crypto;

import java.security.InvalidAlgorithmParameterException;
import java.security.InvalidParameterException;
import java.security.SecureRandom;
import java.security.spec.AlgorithmParameterSpec;
import javax.crypto.KeyGeneratorSpi;
import javax.crypto.SecretKey;
import javax.crypto.spec.SecretKeySpec;

/** Makes secret keys of random bytes. */
public final class RandomKeys extends KeyGeneratorSpi {
    private final Dialect dialect;
    private final String algorithm;
    private int bits;
    private SecureRandom random;

    /** {@code algorithm} is the name that the keys will give. */
    public RandomKeys(Dialect dialect, String algorithm) {
        this.dialect = dialect;
        this.algorithm = algorithm;
        bits = switch (algorithm) {
            case "DES" -> 64;
            case "DESEDE" -> 168;
            case "ChaCha20" -> 256;
            case "AES", "ARC4", "Blowfish" -> 128;
            default -> 8 * Hash.within(algorithm).size;
        };
    }

    @Override
    protected void engineInit(SecureRandom source) {
        random = source;
    }

    @Override
    protected void engineInit(AlgorithmParameterSpec spec, SecureRandom source)
            throws InvalidAlgorithmParameterException {
        throw new InvalidAlgorithmParameterException(
                spec == null ? "No params provided" : "Unknown param type: " + spec.getClass().getName());
    }

    @Override
    protected void engineInit(int size, SecureRandom source) {
        switch (algorithm) {
            case "AES" -> require(size == 128 || size == 192 || size == 256,
                    "Key size must be either 128, 192, or 256 bits");
            case "ARC4" -> require(dialect == Dialect.CONSCRYPT ? size >= 40 && size <= 2048 : size > 0,
                    "Key size must be between 40 and 2048 bits");
            case "ChaCha20" -> require(size == 256, "Key size must be 256 bits");
            case "DES" -> require(size == 0 || size > 48 && size <= 64, "DES key must be 64 bits long.");
            case "DESEDE" -> require(size == 112 || size == 168, "Key size must be either 112 or 168 bits");
            default -> require(size > 0, "Key size must be positive");
        }
        bits = size;
        random = source;
    }

    private static void require(boolean holds, String message) {
        if (!holds) {
            throw new InvalidParameterException(message);
        }
    }

    @Override
    protected SecretKey engineGenerateKey() {
        if (!algorithm.startsWith("DES")) {
            return new SecretKeySpec(Bytes.random((bits + 7) / 8, random), algorithm);
        }
        byte[] key = Bytes.random(algorithm.equals("DES") ? 8 : 24, random);
        Bytes.setOddParity(key);
        if (bits == 112) {
            System.arraycopy(key, 0, key, 16, 8);
        }
        return new SecretKeySpec(key, algorithm);
    }
}
