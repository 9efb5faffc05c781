package com.android.org.conscrypt;

import java.security.AlgorithmParameters;
import java.security.InvalidAlgorithmParameterException;
import java.security.InvalidKeyException;
import java.security.Key;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.security.spec.AlgorithmParameterSpec;
import javax.crypto.NoSuchPaddingException;
import javax.crypto.SecretKey;
import javax.crypto.spec.ChaCha20ParameterSpec;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.IvParameterSpec;
import jdk.internal.crypto.Aead;
import jdk.internal.crypto.AeadPipeline;
import jdk.internal.crypto.BlockCipher;
import jdk.internal.crypto.BlockPipeline;
import jdk.internal.crypto.Bytes;
import jdk.internal.crypto.ChaChaPoly;
import jdk.internal.crypto.Chain;
import jdk.internal.crypto.Dialect;
import jdk.internal.crypto.Gcm;
import jdk.internal.crypto.GcmSiv;
import jdk.internal.crypto.KeyStream;
import jdk.internal.crypto.Padding;
import jdk.internal.crypto.Pipeline;
import jdk.internal.crypto.PipelineCipher;

/**
 * Conscrypt's symmetric ciphers. They never look at the name of a key's algorithm, and treat parameters of a kind that
 * they do not know as none. What they refuse, such as GCM with an IV of 16 bytes, {@code Cipher} then offers to
 * Bouncy Castle.
 */
final class SymmetricCipher extends PipelineCipher {
    private static final int NONCE_LENGTH = 12;

    private enum Mode {
        ECB, CBC, CTR, GCM, GCM_SIV, POLY1305, CHACHA20, RC4;

        boolean isAuthenticated() {
            return this == GCM || this == GCM_SIV || this == POLY1305;
        }

        /** The mode of a transformation, as the provider spells it. */
        static Mode of(String name) {
            int slash = name.indexOf('/');
            if (slash < 0) {
                return name.equals("ARC4") ? RC4 : CHACHA20;
            }
            return switch (name.substring(slash + 1, name.lastIndexOf('/'))) {
                case "ECB" -> ECB;
                case "CBC" -> CBC;
                case "CTR" -> CTR;
                case "GCM" -> GCM;
                case "GCM-SIV" -> GCM_SIV;
                default -> POLY1305;
            };
        }
    }

    private final Mode mode;
    /** Null for the stream ciphers. */
    private final BlockCipher cipher;
    /** Null for none. */
    private final Padding padding;
    /** Zero if the name of the cipher leaves the length open. */
    private final int onlyKeyLength;
    private int tagLength;

    SymmetricCipher(String name) {
        super(Dialect.CONSCRYPT);
        mode = Mode.of(name);
        if (name.startsWith("AES")) {
            cipher = BlockCipher.AES;
        } else {
            cipher = name.startsWith("DESEDE") ? BlockCipher.TRIPLE_DES : null;
        }
        padding = name.endsWith("PKCS5Padding") ? Padding.PKCS7 : null;
        if (name.startsWith("AES_128")) {
            onlyKeyLength = 16;
        } else {
            onlyKeyLength = name.startsWith("AES_256") || name.startsWith("ChaCha20") ? 32 : 0;
        }
    }

    @Override
    protected void engineSetMode(String wanted) throws NoSuchAlgorithmException {
        boolean meansNone = wanted.equalsIgnoreCase("NONE") || mode == Mode.RC4 && wanted.equalsIgnoreCase("ECB");
        boolean isSame = mode.isAuthenticated() ? wanted.equalsIgnoreCase(mode.name()) : cipher == null && meansNone;
        if (!isSame) {
            super.engineSetMode(wanted);
        }
    }

    @Override
    protected void engineSetPadding(String wanted) throws NoSuchPaddingException {
        if (!wanted.equalsIgnoreCase("NoPadding")) {
            super.engineSetPadding(wanted);
        }
    }

    @Override
    protected int engineGetBlockSize() {
        return cipher == null ? 0 : cipher.blockSize;
    }

    @Override
    protected AlgorithmParameters engineGetParameters() {
        if (iv == null) {
            return null;
        }
        if (mode == Mode.GCM || mode == Mode.GCM_SIV) {
            return parametersFor("GCM", new GCMParameterSpec(8 * tagLength, iv));
        }
        return parametersFor(cipher == null ? "ChaCha20" : cipher.standardName, new IvParameterSpec(iv));
    }

    @Override
    protected void init(boolean encrypts, Key key, AlgorithmParameterSpec spec, SecureRandom random)
            throws InvalidKeyException, InvalidAlgorithmParameterException {
        byte[] secret = checkedKey(key);
        if (spec instanceof ChaCha20ParameterSpec) {
            // Android 14 lacks the class. To ignore it would be to encrypt with a nonce that nobody knows.
            throw new InvalidAlgorithmParameterException("ChaCha20ParameterSpec is not supported");
        }
        byte[] given = spec instanceof IvParameterSpec plain ? plain.getIV() : null;
        tagLength = Aead.FULL_TAG;
        if (mode.isAuthenticated() && spec instanceof GCMParameterSpec gcm) {
            given = gcm.getIV();
            tagLength = checkedTagLength(gcm.getTLen());
        }
        iv = checkedIv(encrypts, given, random);
        pipeline = switch (mode) {
            case ECB -> blocks(encrypts, new Chain(cipher, secret, Chain.Mode.ecb(encrypts), Bytes.EMPTY));
            case CBC -> blocks(encrypts, new Chain(cipher, secret, Chain.Mode.cbc(encrypts), iv));
            case CTR -> KeyStream.of(new Chain(cipher, secret, Chain.Mode.CTR, iv));
            case CHACHA20 -> KeyStream.chacha20(secret, iv);
            case RC4 -> KeyStream.rc4(secret);
            case GCM, GCM_SIV, POLY1305 -> authenticated(encrypts, secret, iv);
        };
    }

    private Pipeline blocks(boolean encrypts, Chain chain) {
        return new BlockPipeline(dialect, encrypts, chain, padding, null);
    }

    private Pipeline authenticated(boolean encrypts, byte[] key, byte[] nonce) {
        return new AeadPipeline(dialect, encrypts, tagLength == 0 ? Aead.FULL_TAG : tagLength) {
            @Override
            protected Aead startMessage() {
                if (tagLength > Aead.FULL_TAG) {
                    throw new RuntimeException("error:1e000074:Cipher functions:OPENSSL_internal:TAG_TOO_LARGE");
                }
                if (mode == Mode.GCM) {
                    return new Gcm(cipher, key, nonce);
                }
                return mode == Mode.GCM_SIV ? new GcmSiv(key, nonce) : new ChaChaPoly(key, nonce);
            }
        };
    }

    private byte[] checkedKey(Key key) throws InvalidKeyException {
        if (!(key instanceof SecretKey)) {
            throw new InvalidKeyException("Only SecretKey is supported");
        }
        byte[] encoded = key.getEncoded();
        if (encoded == null) {
            throw new InvalidKeyException("key.getEncoded() == null");
        }
        int length = encoded.length;
        if (takesKeyOf(length)) {
            return encoded;
        }
        if (cipher == BlockCipher.TRIPLE_DES) {
            throw new InvalidKeyException("key size must be 128 or 192 bits");
        }
        String hint = "";
        if (mode.isAuthenticated() || mode == Mode.CHACHA20) {
            hint = " (must be " + (onlyKeyLength == 0 ? "16 or 32" : onlyKeyLength) + ")";
        }
        throw new InvalidKeyException("Unsupported key size: " + length + " bytes" + hint);
    }

    private boolean takesKeyOf(int length) {
        if (onlyKeyLength != 0) {
            return length == onlyKeyLength;
        }
        if (mode.isAuthenticated()) {
            return length == 16 || length == 32;
        }
        return cipher == null ? length > 0 : cipher.takesKeyOf(length);
    }

    private int checkedTagLength(int bits) throws InvalidAlgorithmParameterException {
        if (mode == Mode.GCM_SIV && bits != 128) {
            throw new InvalidAlgorithmParameterException("Tag length must be 128 bits");
        }
        if (bits % 8 != 0) {
            throw new InvalidAlgorithmParameterException("Tag length must be a multiple of 8; was " + bits);
        }
        return bits / 8;
    }

    private byte[] checkedIv(boolean encrypts, byte[] given, SecureRandom random)
            throws InvalidAlgorithmParameterException {
        if (mode == Mode.ECB || mode == Mode.RC4) {
            if (given != null) {
                throw new InvalidAlgorithmParameterException("IV not used in ECB mode");
            }
            return null;
        }
        int length = mode == Mode.CBC || mode == Mode.CTR ? cipher.blockSize : NONCE_LENGTH;
        if (given == null) {
            if (encrypts) {
                return Bytes.random(length, random);
            }
            String when = mode == Mode.CHACHA20 ? "when decrypting" : "in " + mode + " mode";
            throw new InvalidAlgorithmParameterException("IV must be specified " + when);
        }
        if (given.length == length) {
            return given;
        }
        if (mode == Mode.CHACHA20) {
            throw new InvalidAlgorithmParameterException("IV must be 12 bytes long");
        }
        String expected = mode.isAuthenticated() ? "Expected" : "expected";
        throw new InvalidAlgorithmParameterException(
                expected + " IV length of " + length + " but was " + given.length);
    }
}
