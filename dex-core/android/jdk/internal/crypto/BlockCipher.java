package jdk.internal.crypto;

/** A family of block ciphers. The natives know it by its ordinal. */
public enum BlockCipher {
    AES("AES", 16),
    DES("DES", 8),
    TRIPLE_DES("DESede", 8),
    BLOWFISH("Blowfish", 8),
    RC2("RC2", 8),
    TWOFISH("Twofish", 16);

    public final String standardName;
    public final int blockSize;

    BlockCipher(String standardName, int blockSize) {
        this.standardName = standardName;
        this.blockSize = blockSize;
    }

    public boolean takesKeyOf(int length) {
        return switch (this) {
            case AES, TWOFISH -> length == 16 || length == 24 || length == 32;
            case DES -> length == 8;
            case TRIPLE_DES -> length == 16 || length == 24;
            case BLOWFISH, RC2 -> length > 0;
        };
    }

    /** Encrypts each block by itself, in place, and returns the array. */
    public byte[] encrypt(byte[] key, byte[] blocks) {
        return run(Chain.Mode.ECB_ENCRYPT, key, blocks);
    }

    /** Decrypts each block by itself, in place, and returns the array. */
    public byte[] decrypt(byte[] key, byte[] blocks) {
        return run(Chain.Mode.ECB_DECRYPT, key, blocks);
    }

    private byte[] run(Chain.Mode mode, byte[] key, byte[] blocks) {
        Natives.runMode(ordinal(), key, mode.ordinal(), blockSize, new byte[blockSize], blocks, 0, blocks.length);
        return blocks;
    }
}
