package jdk.internal.crypto;

/** CMAC with AES, as in RFC 4493. */
public final class Cmac extends KeyedMac {
    private static final int BLOCK = 16;
    private static final int LARGEST_BUFFER = 4096;

    private byte[] key;
    private Chain chain;
    /** The last block is treated apart, so a full buffer is encrypted only when more input comes. */
    private final byte[] buffer = new byte[LARGEST_BUFFER];
    private int count;

    @Override
    public void setKey(byte[] key) {
        if (!BlockCipher.AES.takesKeyOf(key.length)) {
            throw new IllegalArgumentException("CMAC_Init: Unsupported key length");
        }
        this.key = key;
        chain = new Chain(BlockCipher.AES, key, Chain.Mode.CBC_ENCRYPT, new byte[BLOCK]);
        count = 0;
    }

    @Override
    protected void engineUpdate(byte[] input, int offset, int length) {
        while (length > 0) {
            if (count == buffer.length) {
                chain.run(buffer, 0, count);
                count = 0;
            }
            int taken = Math.min(length, buffer.length - count);
            System.arraycopy(input, offset, buffer, count, taken);
            count += taken;
            offset += taken;
            length -= taken;
        }
    }

    @Override
    protected byte[] engineDoFinal() {
        int lastStart = Math.max(0, count - 1) / BLOCK * BLOCK;
        int lastLength = count - lastStart;
        byte[] last = new byte[BLOCK];
        System.arraycopy(buffer, lastStart, last, 0, lastLength);
        byte[] subkey = doubled(BlockCipher.AES.encrypt(key, new byte[BLOCK]));
        if (lastLength < BLOCK) {
            last[lastLength] = (byte) 0x80;
            subkey = doubled(subkey);
        }
        Bytes.xor(last, subkey);
        chain.run(buffer, 0, lastStart);
        chain.run(last, 0, BLOCK);
        engineReset();
        return last;
    }

    /** The product with x, in the field of blocks. */
    private static byte[] doubled(byte[] block) {
        byte[] result = new byte[BLOCK];
        for (int i = 0; i < BLOCK - 1; i++) {
            result[i] = (byte) (block[i] << 1 | (block[i + 1] & 0xff) >> 7);
        }
        result[BLOCK - 1] = (byte) (block[BLOCK - 1] << 1 ^ (block[0] < 0 ? 0x87 : 0));
        return result;
    }

    @Override
    protected void engineReset() {
        count = 0;
        if (chain != null) {
            chain.restart();
        }
    }

    @Override
    protected int engineGetMacLength() {
        return BLOCK;
    }
}
