package jdk.internal.crypto;

import java.util.Arrays;

/** Counter mode with CBC-MAC, as in RFC 3610. The nonce has from 7 to 13 bytes. */
public final class Ccm implements Aead {
    private static final int BLOCK = 16;
    /** The length of associated data takes two bytes if it is below this. */
    private static final int SHORT_ASSOCIATED = 0xff00;

    private final BlockCipher cipher;
    private final byte[] key;
    private final byte[] nonce;
    private final int tagLength;
    private final int lengthSize;
    private final Chain counter;
    private final byte[] tagMask = new byte[BLOCK];

    public Ccm(BlockCipher cipher, byte[] key, byte[] nonce, int tagLength) {
        this.cipher = cipher;
        this.key = key;
        this.nonce = nonce;
        this.tagLength = tagLength;
        lengthSize = BLOCK - 1 - nonce.length;
        counter = new Chain(cipher, key, Chain.Mode.CTR, Bytes.join(new byte[] {(byte) (lengthSize - 1)}, nonce));
        counter.run(tagMask);
    }

    private byte[] tagOf(byte[] associated, byte[] message, int offset, int length) {
        if (lengthSize < 4 && length >> 8 * lengthSize != 0) {
            throw new IllegalStateException("CCM packet too large for choice of q.");
        }
        int flags = (associated.length > 0 ? 0x40 : 0) | ((tagLength - 2) / 2 & 7) << 3 | lengthSize - 1;
        byte[] first = Bytes.join(new byte[] {(byte) flags}, nonce, new byte[lengthSize]);
        Bytes.putBigEndian(first, BLOCK - lengthSize, lengthSize, length);
        byte[] header = Bytes.join(first, encodeLength(associated.length), associated);

        int messageStart = inWholeBlocks(header.length);
        byte[] blocks = Arrays.copyOf(header, messageStart + inWholeBlocks(length));
        System.arraycopy(message, offset, blocks, messageStart, length);
        new Chain(cipher, key, Chain.Mode.CBC_ENCRYPT, Bytes.EMPTY).run(blocks);
        byte[] tag = Arrays.copyOfRange(blocks, blocks.length - BLOCK, blocks.length);
        Bytes.xor(tag, tagMask);
        return tag;
    }

    private static int inWholeBlocks(int length) {
        return length + BLOCK - 1 & -BLOCK;
    }

    private static byte[] encodeLength(int length) {
        if (length == 0) {
            return Bytes.EMPTY;
        }
        if (length < SHORT_ASSOCIATED) {
            return new byte[] {(byte) (length >> 8), (byte) length};
        }
        byte[] encoded = {(byte) 0xff, (byte) 0xfe, 0, 0, 0, 0};
        Bytes.putBigEndian(encoded, 2, 4, length);
        return encoded;
    }

    @Override
    public byte[] seal(byte[] associated, byte[] data, int offset, int length) {
        byte[] tag = tagOf(associated, data, offset, length);
        counter.run(data, offset, length);
        return tag;
    }

    @Override
    public byte[] open(byte[] associated, byte[] data, int offset, int length, byte[] tag) {
        counter.run(data, offset, length);
        return tagOf(associated, data, offset, length);
    }
}
