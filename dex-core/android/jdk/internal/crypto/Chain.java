package jdk.internal.crypto;

import java.util.Arrays;

/** A block cipher in a mode of operation, partway through a message. */
public class Chain {
    /** A mode, with its direction where the two differ. The natives know it by its ordinal. */
    public enum Mode {
        ECB_ENCRYPT, ECB_DECRYPT, CBC_ENCRYPT, CBC_DECRYPT, CFB_ENCRYPT, CFB_DECRYPT, OFB, CTR, GCM_CTR, GCM_SIV_CTR;

        public static Mode ecb(boolean encrypts) {
            return encrypts ? ECB_ENCRYPT : ECB_DECRYPT;
        }

        public static Mode cbc(boolean encrypts) {
            return encrypts ? CBC_ENCRYPT : CBC_DECRYPT;
        }

        /** Whether it combines the message with a key stream, so that it can end anywhere. */
        public boolean isStream() {
            return compareTo(CFB_ENCRYPT) >= 0;
        }
    }

    public final BlockCipher cipher;
    public final byte[] key;
    public final Mode mode;
    /** How many bytes it takes at a time: a block or, in CFB and OFB, a part of one. */
    public final int unit;
    private final byte[] iv;
    private final byte[] state;

    /** An IV that is shorter than a block is filled up with zeros. */
    public Chain(BlockCipher cipher, byte[] key, Mode mode, int unit, byte[] iv) {
        this.cipher = cipher;
        this.key = key;
        this.mode = mode;
        this.unit = unit;
        this.iv = Arrays.copyOf(iv, cipher.blockSize);
        state = this.iv.clone();
    }

    public Chain(BlockCipher cipher, byte[] key, Mode mode, byte[] iv) {
        this(cipher, key, mode, cipher.blockSize, iv);
    }

    /** Transforms whole units in place. In a stream mode, the last of a message may be incomplete. */
    public void run(byte[] data, int offset, int length) {
        if (length > 0) {
            Natives.runMode(cipher.ordinal(), key, mode.ordinal(), unit, state, data, offset, length);
        }
    }

    /** Transforms a whole array in place, and returns it. */
    public final byte[] run(byte[] data) {
        run(data, 0, data.length);
        return data;
    }

    public void restart() {
        System.arraycopy(iv, 0, state, 0, state.length);
    }
}
