package com.android.org.bouncycastle.jce.provider;

import java.math.BigInteger;
import java.security.AlgorithmParameters;
import java.security.InvalidAlgorithmParameterException;
import java.security.InvalidKeyException;
import java.security.Key;
import java.security.SecureRandom;
import java.security.spec.AlgorithmParameterSpec;
import java.util.Arrays;
import java.util.List;
import javax.crypto.BadPaddingException;
import javax.crypto.IllegalBlockSizeException;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.PBEParameterSpec;
import jdk.internal.crypto.BlockCipher;
import jdk.internal.crypto.Bytes;
import jdk.internal.crypto.Chain;
import jdk.internal.crypto.Dialect;
import jdk.internal.crypto.Hash;
import jdk.internal.crypto.OneShotCipher;

/** The wrapping of keys: with AES as in RFC 3394, and with triple DES as in RFC 3217. */
final class KeyWrap extends OneShotCipher {
    private static final int WORD = 8;
    private static final int PASSES = 6;
    private static final byte[] AES_CHECK = Bytes.of(new BigInteger("a6a6a6a6a6a6a6a6", 16), WORD);
    private static final byte[] OUTER_IV = Bytes.of(new BigInteger("4adda22c79e82105", 16), WORD);

    private final BlockCipher cipher;
    private boolean wraps;
    private byte[] key;
    /** Null unless the program gave one. */
    private byte[] iv;
    private SecureRandom random;

    KeyWrap(BlockCipher cipher) {
        super(Dialect.BOUNCY_CASTLE);
        this.cipher = cipher;
    }

    @Override
    protected List<Class<? extends AlgorithmParameterSpec>> specClasses() {
        return List.of(IvParameterSpec.class, PBEParameterSpec.class);
    }

    @Override
    protected void init(boolean encrypts, Key given, AlgorithmParameterSpec spec, SecureRandom source)
            throws InvalidKeyException, InvalidAlgorithmParameterException {
        key = given instanceof PasswordKey password ? password.materialFor(spec).key : given.getEncoded();
        iv = spec instanceof IvParameterSpec plain ? plain.getIV() : null;
        if (iv != null && !encrypts && cipher == BlockCipher.TRIPLE_DES) {
            throw new InvalidKeyException("You should not supply an IV for unwrapping");
        }
        if (iv != null && iv.length != WORD) {
            throw new InvalidKeyException(cipher == BlockCipher.AES ? "IV not equal to 8" : "IV is not 8 octets");
        }
        ModeCipher.checkKey(cipher, key);
        wraps = encrypts;
        random = source;
    }

    @Override
    protected byte[] transform(byte[] input) throws IllegalBlockSizeException, BadPaddingException {
        if (wraps) {
            if (input.length % WORD != 0) {
                throw new IllegalBlockSizeException("wrap data must be a multiple of 8 bytes");
            }
            return cipher == BlockCipher.AES ? wrapWithAes(input) : wrapWithTripleDes(input);
        }
        int overhead = cipher == BlockCipher.AES ? WORD : 2 * WORD;
        if (input.length % WORD != 0 || input.length < overhead) {
            throw new BadPaddingException("unwrap data must be a multiple of 8 bytes");
        }
        return cipher == BlockCipher.AES ? unwrapWithAes(input) : unwrapWithTripleDes(input);
    }

    private byte[] wrapWithAes(byte[] input) {
        byte[] words = Bytes.join(iv == null ? AES_CHECK : iv, input);
        int count = input.length / WORD;
        for (long step = 1; step <= (long) PASSES * count; step++) {
            mix(words, 1 + (int) ((step - 1) % count));
            Bytes.xor(words, Bytes.of(BigInteger.valueOf(step), WORD));
        }
        return words;
    }

    private byte[] unwrapWithAes(byte[] words) throws BadPaddingException {
        int count = words.length / WORD - 1;
        for (long step = (long) PASSES * count; step >= 1; step--) {
            Bytes.xor(words, Bytes.of(BigInteger.valueOf(step), WORD));
            mix(words, 1 + (int) ((step - 1) % count));
        }
        if (!Arrays.equals(Arrays.copyOf(words, WORD), iv == null ? AES_CHECK : iv)) {
            throw new BadPaddingException("checksum failed");
        }
        return Arrays.copyOfRange(words, WORD, words.length);
    }

    /** Transforms the first word and another as one block. */
    private void mix(byte[] words, int index) {
        byte[] block = Arrays.copyOf(words, 2 * WORD);
        System.arraycopy(words, WORD * index, block, WORD, WORD);
        byte[] mixed = wraps ? cipher.encrypt(key, block) : cipher.decrypt(key, block);
        System.arraycopy(mixed, 0, words, 0, WORD);
        System.arraycopy(mixed, WORD, words, WORD * index, WORD);
    }

    private byte[] wrapWithTripleDes(byte[] input) {
        byte[] innerIv = iv == null ? Bytes.random(WORD, random) : iv;
        byte[] inner = chain(innerIv, Bytes.join(input, checksum(input)));
        return chain(OUTER_IV, reversed(Bytes.join(innerIv, inner)));
    }

    private byte[] unwrapWithTripleDes(byte[] input) throws BadPaddingException {
        byte[] outer = reversed(chain(OUTER_IV, input));
        byte[] inner = chain(Arrays.copyOf(outer, WORD), Arrays.copyOfRange(outer, WORD, outer.length));
        byte[] unwrapped = Arrays.copyOf(inner, inner.length - WORD);
        if (!Arrays.equals(inner, Bytes.join(unwrapped, checksum(unwrapped)))) {
            throw new BadPaddingException("Checksum inside ciphertext is corrupted");
        }
        return unwrapped;
    }

    private byte[] chain(byte[] start, byte[] data) {
        return new Chain(cipher, key, Chain.Mode.cbc(wraps), start).run(data);
    }

    private static byte[] checksum(byte[] data) {
        return Arrays.copyOf(Hash.SHA1.of(data), WORD);
    }

    private static byte[] reversed(byte[] data) {
        byte[] result = new byte[data.length];
        for (int i = 0; i < data.length; i++) {
            result[i] = data[data.length - 1 - i];
        }
        return result;
    }

    @Override
    protected int engineGetBlockSize() {
        return 0;
    }

    /** Bouncy Castle does not say. */
    @Override
    protected int engineGetOutputSize(int length) {
        return -1;
    }

    @Override
    protected byte[] engineGetIV() {
        return iv == null ? null : iv.clone();
    }

    @Override
    protected AlgorithmParameters engineGetParameters() {
        return iv == null ? null : parametersFor(cipher.standardName, new IvParameterSpec(iv));
    }
}
