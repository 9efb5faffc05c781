package com.android.org.bouncycastle.jce.provider;

import java.security.AlgorithmParameters;
import java.security.InvalidAlgorithmParameterException;
import java.security.InvalidKeyException;
import java.security.Key;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.security.spec.AlgorithmParameterSpec;
import java.util.Locale;
import javax.crypto.NoSuchPaddingException;
import javax.crypto.SecretKey;
import javax.crypto.interfaces.PBEKey;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.PBEParameterSpec;
import jdk.internal.crypto.Aead;
import jdk.internal.crypto.AeadPipeline;
import jdk.internal.crypto.BlockCipher;
import jdk.internal.crypto.BlockPipeline;
import jdk.internal.crypto.Bytes;
import jdk.internal.crypto.Ccm;
import jdk.internal.crypto.Chain;
import jdk.internal.crypto.Dialect;
import jdk.internal.crypto.Padding;
import jdk.internal.crypto.Pipeline;
import jdk.internal.crypto.PipelineCipher;

/**
 * Bouncy Castle's block ciphers, in any mode and with any padding. By default those are ECB, or CBC for a cipher that
 * is based on a password, and PKCS #7. Whatever the cipher, a {@link PasswordKey} is derived by its own scheme.
 */
final class ModeCipher extends PipelineCipher {
    private enum Mode { ECB, CBC, CFB, OFB, CTR, GCM, CCM }

    private final BlockCipher cipher;
    /** Null unless the cipher is based on a password. */
    private final Scheme scheme;

    private Mode mode;
    private boolean isModeNamed;
    private int unit;
    /** Null for none. */
    private Padding padding = Padding.PKCS7;
    private boolean stealsCiphertext;

    private int tagLength;
    /** The salt and count from which the key was derived here, and the name of their parameters; otherwise null. */
    private PBEParameterSpec salted;
    private String saltedName;

    ModeCipher(BlockCipher cipher) {
        this(cipher, null);
    }

    ModeCipher(BlockCipher cipher, Scheme scheme) {
        super(Dialect.BOUNCY_CASTLE);
        this.cipher = cipher;
        this.scheme = scheme;
        mode = scheme == null ? Mode.ECB : Mode.CBC;
        unit = cipher.blockSize;
    }

    @Override
    protected void engineSetMode(String given) throws NoSuchAlgorithmException {
        String name = given.toUpperCase(Locale.ROOT);
        if (scheme != null) {
            setOuterMode(name);
            return;
        }
        if (name.length() > 3 && (name.startsWith("CFB") || name.startsWith("OFB"))) {
            int bits = Integer.parseInt(name.substring(3));
            if (bits < 8 || bits > 8 * cipher.blockSize || bits % 8 != 0) {
                throw new IllegalArgumentException(name + " not supported");
            }
            unit = bits / 8;
            name = name.substring(0, 3);
        }
        mode = switch (name) {
            case "ECB" -> Mode.ECB;
            case "CBC", "CTS" -> Mode.CBC;
            case "CFB" -> Mode.CFB;
            case "OFB" -> Mode.OFB;
            case "CTR" -> Mode.CTR;
            case "GCM" -> Mode.GCM;
            case "CCM" -> Mode.CCM;
            default -> throw new NoSuchAlgorithmException("can't support mode " + given);
        };
        if (isAuthenticated() && cipher.blockSize != 16) {
            throw new IllegalArgumentException("cipher required with a block size of 16.");
        }
        stealsCiphertext = name.equals("CTS");
        isModeNamed = true;
    }

    /** A cipher that is based on a password has CBC already, and Bouncy Castle puts a named mode around that. */
    private void setOuterMode(String name) throws NoSuchAlgorithmException {
        if (name.equals("CBC")) {
            isModeNamed = true;
        } else if (!name.equals("ECB")) {
            throw new NoSuchAlgorithmException("can't support mode " + name + " with a password");
        }
    }

    private boolean isAuthenticated() {
        return mode == Mode.GCM || mode == Mode.CCM;
    }

    @Override
    protected void engineSetPadding(String given) throws NoSuchPaddingException {
        String name = given.toUpperCase(Locale.ROOT);
        padding = switch (name) {
            case "NOPADDING", "WITHCTS", "CTSPADDING", "CS3PADDING" -> null;
            case "PKCS5PADDING", "PKCS7PADDING" -> Padding.PKCS7;
            case "ZEROBYTEPADDING" -> Padding.ZERO_BYTE;
            case "ISO10126PADDING", "ISO10126-2PADDING", "X9.23PADDING", "X923PADDING" -> Padding.RANDOM;
            case "ISO7816-4PADDING", "ISO9797-1PADDING" -> Padding.ISO_7816;
            case "TBCPADDING" -> Padding.TRAILING_BIT_COMPLEMENT;
            default -> throw new NoSuchPaddingException("Padding " + given + " unknown.");
        };
        if (name.equals("NOPADDING")) {
            return;
        }
        if (isAuthenticated()) {
            throw new NoSuchPaddingException("Only NoPadding can be used with AEAD modes.");
        }
        stealsCiphertext = padding == null;
        if (stealsCiphertext && mode != Mode.ECB && mode != Mode.CBC) {
            throw new IllegalArgumentException("CTSBlockCipher can only accept ECB, or CBC ciphers");
        }
    }

    @Override
    protected int engineGetBlockSize() {
        return cipher.blockSize;
    }

    @Override
    protected AlgorithmParameters engineGetParameters() {
        if (salted != null) {
            return saltedName == null ? null : parametersFor(saltedName, salted);
        }
        if (iv == null) {
            return null;
        }
        if (isAuthenticated()) {
            return parametersFor("GCM", new GCMParameterSpec(8 * tagLength, iv));
        }
        return parametersFor(cipher.standardName, new IvParameterSpec(iv));
    }

    @Override
    protected void init(boolean encrypts, Key key, AlgorithmParameterSpec spec, SecureRandom random)
            throws InvalidKeyException, InvalidAlgorithmParameterException {
        if (!(key instanceof SecretKey)) {
            String name = key == null ? null : key.getAlgorithm();
            throw new InvalidKeyException("Key for algorithm " + name + " not suitable for symmetric enryption.");
        }
        salted = null;
        saltedName = null;
        KeyAndIv material = material(key, spec);
        iv = material.iv;
        int tagBits = mode == Mode.CCM ? 64 : 128;
        if (spec instanceof IvParameterSpec given) {
            takeIv(given.getIV());
        } else if (spec instanceof GCMParameterSpec gcm) {
            if (!isAuthenticated()) {
                throw new InvalidAlgorithmParameterException("GCMParameterSpec can only be used with AEAD modes.");
            }
            iv = gcm.getIV();
            tagBits = gcm.getTLen();
        } else if (spec != null && !(spec instanceof PBEParameterSpec)) {
            throw new InvalidAlgorithmParameterException("unknown parameter type.");
        }
        if (iv == null && ivLength() != 0) {
            if (!encrypts || key instanceof PasswordKey) {
                throw new InvalidAlgorithmParameterException("No IV set when using PBE key");
            }
            iv = Bytes.random(ivLength(), random);
        }
        checkIvAndTag(tagBits);
        checkKey(cipher, material.key);
        tagLength = tagBits / 8;
        pipeline = start(encrypts, material.key, random);
    }

    /** The key, and the IV if the key brings one. */
    private KeyAndIv material(Key key, AlgorithmParameterSpec spec)
            throws InvalidKeyException, InvalidAlgorithmParameterException {
        boolean isPkcs12 = scheme != null && scheme.kind == Scheme.Kind.PKCS12;
        PBEParameterSpec given = spec instanceof PBEParameterSpec pbe ? pbe : null;
        if (key instanceof PasswordKey password) {
            return passwordMaterial(password, spec, isPkcs12);
        }
        if (isPkcs12 && given == null && key instanceof PBEKey other && other.getSalt() != null) {
            given = new PBEParameterSpec(other.getSalt(), other.getIterationCount());
        }
        byte[] encoded = key.getEncoded();
        if (encoded == null) {
            throw new InvalidKeyException("key.getEncoded() == null");
        }
        // A cipher of PKCS #12 takes the bytes of any key for an encoded password.
        if (scheme != null && given != null && (isPkcs12 || key instanceof PBEKey)) {
            salted = given;
            return scheme.derive(encoded, given);
        }
        if (scheme != null && scheme.kind != Scheme.Kind.OPENSSL) {
            throw new InvalidKeyException("Algorithm requires a PBE key");
        }
        return new KeyAndIv(encoded, null);
    }

    private KeyAndIv passwordMaterial(PasswordKey key, AlgorithmParameterSpec spec, boolean isPkcs12)
            throws InvalidAlgorithmParameterException {
        KeyAndIv material = key.materialFor(spec);
        if (key.derived == null) {
            salted = (PBEParameterSpec) spec;
            saltedName = key.parametersName();
        } else if (isPkcs12 && material.iv != null) {
            salted = new PBEParameterSpec(key.getSalt(), key.getIterationCount());
        } else if (spec instanceof IvParameterSpec given) {
            return new KeyAndIv(material.key, given.getIV());
        }
        return material;
    }

    /** The length of IV that it asks for. The ciphers of OpenSSL's scheme ask for none, and default to zeros. */
    private int ivLength() {
        if (mode == Mode.ECB || !isModeNamed && scheme.kind == Scheme.Kind.OPENSSL) {
            return 0;
        }
        return mode == Mode.CCM ? 12 : cipher.blockSize;
    }

    /** A cipher whose transformation names no mode ignores an IV that it has no use for. */
    private void takeIv(byte[] given) throws InvalidAlgorithmParameterException {
        if (ivLength() == 0) {
            if (isModeNamed) {
                throw new InvalidAlgorithmParameterException("ECB mode does not use an IV");
            }
            return;
        }
        if (given.length != ivLength() && mode != Mode.CTR && !isAuthenticated()) {
            throw new InvalidAlgorithmParameterException("IV must be " + ivLength() + " bytes long.");
        }
        iv = given;
    }

    /** Bouncy Castle finds these faults in its engines, and reports them all as faults of the key. */
    private void checkIvAndTag(int tagBits) throws InvalidKeyException {
        int block = cipher.blockSize;
        switch (mode) {
            case ECB -> require(iv == null, "invalid parameter passed to " + cipher.standardName + " init");
            case CBC, CFB, OFB -> require(iv == null || iv.length == block,
                    "initialisation vector must be the same length as block size");
            case CTR -> {
                require(iv.length <= block, "CTR/SIC mode requires IV no greater than: " + block + " bytes.");
                require(iv.length >= block / 2, "CTR/SIC mode requires IV of at least: " + block / 2 + " bytes.");
            }
            case GCM -> {
                require(tagBits >= 32 && tagBits <= 128 && tagBits % 8 == 0, "Invalid value for MAC size: " + tagBits);
                require(iv.length > 0, "IV must be at least 1 byte");
            }
            case CCM -> {
                require(tagBits >= 32 && tagBits <= 128 && tagBits % 16 == 0,
                        "tag length in octets must be one of {4,6,8,10,12,14,16}");
                require(iv.length >= 7 && iv.length <= 13, "nonce must have length from 7 to 13 octets");
            }
        }
    }

    private static void require(boolean holds, String message) throws InvalidKeyException {
        if (!holds) {
            throw new InvalidKeyException(message);
        }
    }

    static void checkKey(BlockCipher cipher, byte[] key) throws InvalidKeyException {
        if (cipher.takesKeyOf(key.length)) {
            return;
        }
        throw new InvalidKeyException(switch (cipher) {
            case AES, TWOFISH -> "Key length not 128/192/256 bits.";
            case DES -> "DES key too " + (key.length > 8 ? "long" : "short") + " - should be 8 bytes";
            case TRIPLE_DES -> "key size must be 16 or 24 bytes.";
            case BLOWFISH, RC2 -> "the key is empty";
        });
    }

    private Pipeline start(boolean encrypts, byte[] key, SecureRandom random) {
        byte[] start = iv == null ? Bytes.EMPTY : iv;
        if (mode == Mode.GCM) {
            return new StreamingGcm(encrypts, cipher, key, start, tagLength);
        }
        if (mode == Mode.CCM) {
            return new AeadPipeline(dialect, encrypts, tagLength) {
                @Override
                protected Aead startMessage() {
                    return new Ccm(cipher, key, start, tagLength);
                }
            };
        }
        Chain.Mode chaining = switch (mode) {
            case ECB -> Chain.Mode.ecb(encrypts);
            case CBC -> Chain.Mode.cbc(encrypts);
            case CFB -> encrypts ? Chain.Mode.CFB_ENCRYPT : Chain.Mode.CFB_DECRYPT;
            case OFB -> Chain.Mode.OFB;
            default -> Chain.Mode.CTR;
        };
        Chain chain = scheme != null && isModeNamed
                ? new DoubleCbc(cipher, key, encrypts, start) : new Chain(cipher, key, chaining, unit, start);
        if (stealsCiphertext) {
            return new CiphertextStealing(encrypts, chain);
        }
        return new BlockPipeline(dialect, encrypts, chain, padding, random);
    }
}
