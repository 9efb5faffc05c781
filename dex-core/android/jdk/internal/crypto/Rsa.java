package jdk.internal.crypto;

import java.math.BigInteger;
import java.security.SecureRandom;
import java.security.interfaces.RSAKey;
import java.security.interfaces.RSAPrivateCrtKey;
import java.security.interfaces.RSAPrivateKey;
import java.security.interfaces.RSAPublicKey;
import java.security.spec.AlgorithmParameterSpec;
import java.security.spec.MGF1ParameterSpec;
import java.util.Arrays;

/** RSA and its paddings, as in RFC 8017. A block is as long as the modulus. */
public final class Rsa {
    /** How much of a block the padding of PKCS #1 takes at least. */
    public static final int PKCS1_OVERHEAD = 11;
    /** The second byte of a block that is padded for a private key's operation, and for a public key's. */
    public static final int SIGNING = 1;
    public static final int ENCRYPTING = 2;

    private Rsa() {}

    public static int blockSize(RSAKey key) {
        return Bytes.lengthOf(key.getModulus());
    }

    /** Raises a number to the key's exponent, and gives a block; or null if the number is not below the modulus. */
    public static byte[] apply(RSAKey key, byte[] input) {
        BigInteger number = new BigInteger(1, input);
        if (number.compareTo(key.getModulus()) >= 0) {
            return null;
        }
        return Bytes.of(power(key, number), blockSize(key));
    }

    private static BigInteger power(RSAKey key, BigInteger number) {
        if (key instanceof RSAPublicKey publicKey) {
            return number.modPow(publicKey.getPublicExponent(), key.getModulus());
        }
        if (key instanceof RSAPrivateCrtKey crt && hasFactors(crt)) {
            BigInteger p = crt.getPrimeP();
            BigInteger q = crt.getPrimeQ();
            BigInteger moduloP = number.modPow(crt.getPrimeExponentP(), p);
            BigInteger moduloQ = number.modPow(crt.getPrimeExponentQ(), q);
            BigInteger multiple = moduloP.subtract(moduloQ).multiply(crt.getCrtCoefficient()).mod(p);
            return multiple.multiply(q).add(moduloQ);
        }
        return number.modPow(((RSAPrivateKey) key).getPrivateExponent(), key.getModulus());
    }

    /** Some tools write a key that has only its two main numbers with zeros for the others. */
    public static boolean hasFactors(RSAPrivateCrtKey key) {
        BigInteger[] numbers = {
            key.getPrimeP(), key.getPrimeQ(), key.getPrimeExponentP(), key.getPrimeExponentQ(), key.getCrtCoefficient()
        };
        for (BigInteger number : numbers) {
            if (number == null || number.signum() <= 0) {
                return false;
            }
        }
        return true;
    }

    /** The message leaves room for {@link #PKCS1_OVERHEAD}. */
    public static byte[] padPkcs1(int type, byte[] message, int blockSize, SecureRandom random) {
        byte[] filler = new byte[blockSize - message.length - 3];
        if (type == SIGNING) {
            Arrays.fill(filler, (byte) 0xff);
        } else {
            filler = Bytes.random(filler.length, random);
            for (int i = 0; i < filler.length; i++) {
                // The replacement is the system's, since a program's own source may give nothing but zeros.
                while (filler[i] == 0) {
                    filler[i] = Bytes.random(1, null)[0];
                }
            }
        }
        return Bytes.join(new byte[] {0, (byte) type}, filler, new byte[1], message);
    }

    /** The message, or null if the padding is wrong. */
    public static byte[] unpadPkcs1(int type, byte[] block) {
        if (block.length < PKCS1_OVERHEAD || block[0] != 0 || block[1] != type) {
            return null;
        }
        int end = 2;
        while (end < block.length && (type == SIGNING ? block[end] == (byte) 0xff : block[end] != 0)) {
            end++;
        }
        if (end < PKCS1_OVERHEAD - 1 || end == block.length || block[end] != 0) {
            return null;
        }
        return Arrays.copyOfRange(block, end + 1, block.length);
    }

    /** Combines {@code data} with the mask that MGF1 makes of a seed. */
    public static void mask(Hash hash, byte[] seed, byte[] data) {
        byte[] counter = new byte[4];
        for (int start = 0; start < data.length; start += hash.size) {
            Bytes.putBigEndian(counter, 0, 4, start / hash.size);
            byte[] part = hash.of(seed, counter);
            for (int i = 0; i < hash.size && start + i < data.length; i++) {
                data[start + i] ^= part[i];
            }
        }
    }

    /** The hash of a mask function; null unless that is MGF1 with a hash that Android has. */
    public static Hash maskHash(String function, AlgorithmParameterSpec spec) {
        boolean isMgf1 = function.equalsIgnoreCase("MGF1") || function.equals(Oaep.MGF1_OID);
        return isMgf1 && spec instanceof MGF1ParameterSpec mgf1 ? Hash.named(mgf1.getDigestAlgorithm()) : null;
    }
}
