package com.android.org.bouncycastle.jce.provider;

import java.math.BigInteger;
import java.security.AlgorithmParameters;
import java.security.InvalidAlgorithmParameterException;
import java.security.InvalidKeyException;
import java.security.Key;
import java.security.NoSuchAlgorithmException;
import java.security.PublicKey;
import java.security.SecureRandom;
import java.security.interfaces.RSAKey;
import java.security.interfaces.RSAPrivateKey;
import java.security.interfaces.RSAPublicKey;
import java.security.spec.AlgorithmParameterSpec;
import java.util.List;
import java.util.Locale;
import javax.crypto.BadPaddingException;
import javax.crypto.NoSuchPaddingException;
import javax.crypto.spec.OAEPParameterSpec;
import jdk.internal.crypto.Bytes;
import jdk.internal.crypto.Dialect;
import jdk.internal.crypto.Hash;
import jdk.internal.crypto.Oaep;
import jdk.internal.crypto.OneShotCipher;
import jdk.internal.crypto.Rsa;

/**
 * Bouncy Castle's RSA, which is what the bare name means. By default it has no padding, and then what it decrypts loses
 * its leading zeros. Either key serves in either direction, and ciphertext may lack its leading zeros.
 */
final class RsaBlockCipher extends OneShotCipher {
    private boolean usesPkcs1;
    /** Null unless that is the padding. */
    private Oaep oaep;
    /** The modes "1" and "2" say which key may encrypt. */
    private String mode = "";
    private boolean encrypts;
    private RSAKey key;
    private SecureRandom random;

    RsaBlockCipher() {
        super(Dialect.BOUNCY_CASTLE);
    }

    @Override
    protected void engineSetMode(String given) throws NoSuchAlgorithmException {
        mode = given.toUpperCase(Locale.ROOT);
        if (!List.of("NONE", "ECB", "1", "2").contains(mode)) {
            super.engineSetMode(given);
        }
    }

    @Override
    protected void engineSetPadding(String given) throws NoSuchPaddingException {
        String name = given.toUpperCase(Locale.ROOT);
        Hash hash = name.equals("OAEPPADDING") ? Hash.SHA1 : null;
        if (name.startsWith("OAEPWITH") && name.endsWith("ANDMGF1PADDING")) {
            hash = Hash.named(name.substring("OAEPWITH".length(), name.lastIndexOf("AND")));
        }
        usesPkcs1 = name.equals("PKCS1PADDING");
        if (hash != null) {
            oaep = new Oaep(hash);
        } else if (!usesPkcs1 && !name.equals("NOPADDING")) {
            throw new NoSuchPaddingException(given + " unavailable with RSA.");
        }
    }

    @Override
    protected List<Class<? extends AlgorithmParameterSpec>> specClasses() {
        return List.of(OAEPParameterSpec.class);
    }

    @Override
    protected void init(boolean encrypts, Key key, AlgorithmParameterSpec spec, SecureRandom random)
            throws InvalidKeyException, InvalidAlgorithmParameterException {
        if (spec instanceof OAEPParameterSpec given) {
            oaep = new Oaep(given);
        } else if (spec != null) {
            throw new InvalidAlgorithmParameterException("unknown parameter type: " + spec.getClass().getName());
        }
        if (!(key instanceof RSAPublicKey || key instanceof RSAPrivateKey)) {
            throw new InvalidKeyException("unknown key type passed to RSA");
        }
        boolean isPublic = key instanceof RSAPublicKey;
        if (encrypts && mode.equals(isPublic ? "1" : "2")) {
            String needed = isPublic ? "RSAPrivateKey" : "RSAPublicKey";
            throw new InvalidKeyException("mode " + mode + " requires " + needed);
        }
        this.encrypts = encrypts;
        this.key = (RSAKey) key;
        this.random = random;
    }

    private boolean isPadded() {
        return oaep != null || usesPkcs1;
    }

    private int blockSize() {
        if (key == null) {
            throw new IllegalStateException("RSA Cipher not initialised");
        }
        return Rsa.blockSize(key);
    }

    /** The length of message that always fits. */
    private int messageSize() {
        if (oaep != null) {
            return blockSize() - oaep.overhead();
        }
        return blockSize() - (usesPkcs1 ? Rsa.PKCS1_OVERHEAD : 1);
    }

    @Override
    protected int engineGetBlockSize() {
        return encrypts ? messageSize() : blockSize();
    }

    @Override
    protected int engineGetOutputSize(int length) {
        return encrypts ? blockSize() : messageSize();
    }

    @Override
    protected byte[] engineGetIV() {
        return null;
    }

    @Override
    protected AlgorithmParameters engineGetParameters() {
        return oaep == null ? null : parametersFor("OAEP", oaep.spec());
    }

    @Override
    protected byte[] transform(byte[] input) throws BadPaddingException {
        if (input.length > engineGetBlockSize() + (isPadded() ? 0 : 1)) {
            throw new ArrayIndexOutOfBoundsException("too much data for RSA block");
        }
        byte[] block = input.length > blockSize() ? null : Rsa.apply(key, encrypts ? pad(input) : input);
        if (block == null) {
            throw new RuntimeException("input too large for RSA cipher.");
        }
        return encrypts ? block : unpad(block);
    }

    private byte[] pad(byte[] message) {
        if (oaep != null) {
            return oaep.pad(message, blockSize(), random);
        }
        int type = key instanceof PublicKey ? Rsa.ENCRYPTING : Rsa.SIGNING;
        return usesPkcs1 ? Rsa.padPkcs1(type, message, blockSize(), random) : message;
    }

    private byte[] unpad(byte[] block) throws BadPaddingException {
        if (!isPadded()) {
            BigInteger number = new BigInteger(1, block);
            return Bytes.of(number, Bytes.lengthOf(number));
        }
        int type = key instanceof PublicKey ? Rsa.SIGNING : Rsa.ENCRYPTING;
        byte[] message = oaep != null ? oaep.unpad(block) : Rsa.unpadPkcs1(type, block);
        if (message == null) {
            throw new BadPaddingException("unable to decrypt block");
        }
        return message;
    }
}
