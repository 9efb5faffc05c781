package com.android.org.conscrypt;

import java.security.AlgorithmParameters;
import java.security.InvalidAlgorithmParameterException;
import java.security.InvalidKeyException;
import java.security.Key;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.SecureRandom;
import java.security.interfaces.RSAKey;
import java.security.interfaces.RSAPrivateKey;
import java.security.interfaces.RSAPublicKey;
import java.security.spec.AlgorithmParameterSpec;
import java.util.List;
import javax.crypto.BadPaddingException;
import javax.crypto.IllegalBlockSizeException;
import javax.crypto.spec.OAEPParameterSpec;
import jdk.internal.crypto.Dialect;
import jdk.internal.crypto.Hash;
import jdk.internal.crypto.Oaep;
import jdk.internal.crypto.OneShotCipher;
import jdk.internal.crypto.Rsa;

/** Conscrypt's RSA. Without padding, it fills short input with leading zeros, and gives out a whole block. */
final class RsaCipher extends OneShotCipher {
    private final boolean usesPkcs1;
    /** Null unless that is the padding. */
    private Oaep oaep;
    private boolean encrypts;
    private RSAKey key;

    RsaCipher(String name) {
        super(Dialect.CONSCRYPT);
        usesPkcs1 = name.endsWith("PKCS1Padding");
        if (name.contains("OAEP")) {
            Hash named = Hash.within(name.replace("-", ""));
            oaep = new Oaep(named == null ? Hash.SHA1 : named);
        }
    }

    /** A message as BoringSSL words it. */
    static String error(String code, String reason) {
        return "error:040000" + code + ":RSA routines:OPENSSL_internal:" + reason;
    }

    @Override
    protected List<Class<? extends AlgorithmParameterSpec>> specClasses() {
        return List.of(OAEPParameterSpec.class);
    }

    @Override
    protected void init(boolean encrypts, Key key, AlgorithmParameterSpec spec, SecureRandom random)
            throws InvalidKeyException, InvalidAlgorithmParameterException {
        if (oaep != null) {
            initOaep(encrypts, key, spec);
        } else if (spec != null) {
            throw new InvalidAlgorithmParameterException("unknown param type: " + spec.getClass().getName());
        }
        if (!(key instanceof RSAPublicKey || key instanceof RSAPrivateKey)) {
            throw new InvalidKeyException(
                    key == null ? "RSA private or public key is null" : "Need RSA private or public key");
        }
        this.encrypts = encrypts;
        this.key = (RSAKey) key;
    }

    private void initOaep(boolean encrypts, Key key, AlgorithmParameterSpec spec)
            throws InvalidKeyException, InvalidAlgorithmParameterException {
        if (spec instanceof OAEPParameterSpec given) {
            oaep = new Oaep(given);
        } else if (spec != null) {
            throw new InvalidAlgorithmParameterException("Only OAEPParameterSpec accepted in OAEP mode");
        }
        if (oaep.hash == Hash.MD5 || oaep.maskHash == Hash.MD5) {
            throw new InvalidAlgorithmParameterException("Unsupported algorithm: MD5");
        }
        if (encrypts && !(key instanceof PublicKey)) {
            throw new InvalidKeyException("Only public keys may be used to encrypt");
        }
        if (!encrypts && !(key instanceof PrivateKey)) {
            throw new InvalidKeyException("Only private keys may be used to decrypt");
        }
    }

    private int blockSize() {
        if (key == null) {
            throw new IllegalStateException("cipher is not initialized");
        }
        return Rsa.blockSize(key);
    }

    private int longestMessage() {
        if (oaep != null) {
            return blockSize() - oaep.overhead();
        }
        return blockSize() - (usesPkcs1 ? Rsa.PKCS1_OVERHEAD : 0);
    }

    @Override
    protected int engineGetBlockSize() {
        return encrypts ? longestMessage() : blockSize();
    }

    @Override
    protected int engineGetOutputSize(int length) {
        return encrypts ? blockSize() : longestMessage();
    }

    @Override
    protected byte[] engineGetIV() {
        return null;
    }

    @Override
    protected AlgorithmParameters engineGetParameters() {
        return oaep == null || key == null ? null : parametersFor("OAEP", oaep.spec());
    }

    @Override
    protected byte[] transform(byte[] input) throws IllegalBlockSizeException, BadPaddingException {
        if (input.length > blockSize()) {
            throw new IllegalBlockSizeException("input must be under " + blockSize() + " bytes");
        }
        if (oaep == null && !usesPkcs1) {
            return apply(input);
        }
        return encrypts ? apply(pad(input)) : decrypt(input);
    }

    private byte[] apply(byte[] input) throws IllegalBlockSizeException {
        byte[] block = Rsa.apply(key, input);
        if (block == null) {
            throw new IllegalBlockSizeException(error("73", "DATA_TOO_LARGE_FOR_MODULUS"));
        }
        return block;
    }

    private byte[] pad(byte[] message) throws IllegalBlockSizeException {
        if (message.length > longestMessage()) {
            throw new IllegalBlockSizeException(error("72", "DATA_TOO_LARGE_FOR_KEY_SIZE"));
        }
        if (oaep != null) {
            return oaep.pad(message, blockSize(), null);
        }
        return Rsa.padPkcs1(key instanceof PublicKey ? Rsa.ENCRYPTING : Rsa.SIGNING, message, blockSize(), null);
    }

    private byte[] decrypt(byte[] input) throws IllegalBlockSizeException, BadPaddingException {
        if (input.length != blockSize()) {
            throw new BadPaddingException(error("70", "DATA_LEN_NOT_EQUAL_TO_MOD_LEN"));
        }
        byte[] block = apply(input);
        if (oaep != null) {
            return checked(oaep.unpad(block), "85", "OAEP_DECODING_ERROR");
        }
        if (key instanceof PublicKey) {
            return checked(Rsa.unpadPkcs1(Rsa.SIGNING, block), "6b", "BLOCK_TYPE_IS_NOT_01");
        }
        return checked(Rsa.unpadPkcs1(Rsa.ENCRYPTING, block), "89", "PKCS_DECODING_ERROR");
    }

    private static byte[] checked(byte[] message, String code, String reason) throws BadPaddingException {
        if (message == null) {
            throw new BadPaddingException(error(code, reason));
        }
        return message;
    }
}
