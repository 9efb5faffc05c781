package jdk.internal.crypto;

import java.util.Arrays;

/** AES-GCM-SIV, as in RFC 8452. */
public final class GcmSiv implements Aead {
    private static final int BLOCK = 16;

    private final byte[] nonce;
    private final byte[] hashKey;
    private final byte[] messageKey;

    public GcmSiv(byte[] key, byte[] nonce) {
        this.nonce = nonce;
        // Each numbered block gives eight bytes of the two keys.
        byte[] derived = new byte[BLOCK + key.length];
        for (int i = 0; i < derived.length / 8; i++) {
            byte[] block = Bytes.join(new byte[] {(byte) i, 0, 0, 0}, nonce);
            System.arraycopy(BlockCipher.AES.encrypt(key, block), 0, derived, 8 * i, 8);
        }
        hashKey = Arrays.copyOf(derived, BLOCK);
        messageKey = Arrays.copyOfRange(derived, BLOCK, derived.length);
    }

    private byte[] tagOf(byte[] associated, byte[] message, int offset, int length) {
        byte[] lengths = new byte[BLOCK];
        Bytes.putLittleEndian(lengths, 0, 8, associated.length * 8L);
        Bytes.putLittleEndian(lengths, 8, 8, length * 8L);
        byte[] hash = new byte[BLOCK];
        Natives.polyval(hashKey, hash, associated, 0, associated.length);
        Natives.polyval(hashKey, hash, message, offset, length);
        Natives.polyval(hashKey, hash, lengths, 0, BLOCK);
        Bytes.xor(hash, nonce);
        hash[BLOCK - 1] &= 0x7f;
        return BlockCipher.AES.encrypt(messageKey, hash);
    }

    private void transform(byte[] tag, byte[] data, int offset, int length) {
        byte[] counter = tag.clone();
        counter[BLOCK - 1] |= (byte) 0x80;
        new Chain(BlockCipher.AES, messageKey, Chain.Mode.GCM_SIV_CTR, counter).run(data, offset, length);
    }

    @Override
    public byte[] seal(byte[] associated, byte[] data, int offset, int length) {
        byte[] tag = tagOf(associated, data, offset, length);
        transform(tag, data, offset, length);
        return tag;
    }

    @Override
    public byte[] open(byte[] associated, byte[] data, int offset, int length, byte[] tag) {
        transform(tag, data, offset, length);
        return tagOf(associated, data, offset, length);
    }
}
