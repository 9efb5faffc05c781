package com.android.org.bouncycastle.jce.provider;

import java.util.Arrays;
import javax.crypto.IllegalBlockSizeException;
import jdk.internal.crypto.Bytes;
import jdk.internal.crypto.Chain;
import jdk.internal.crypto.Pipeline;

/**
 * Ciphertext stealing over ECB or CBC, with the last two blocks always swapped (CS3 of NIST SP 800-38A). As in Bouncy
 * Castle, the last block is chained to the one before even over ECB.
 */
final class CiphertextStealing extends Pipeline {
    private final Chain chain;
    private final int block;

    CiphertextStealing(boolean encrypts, Chain chain) {
        super(encrypts);
        this.chain = chain;
        block = chain.unit;
    }

    @Override
    protected int mustHold(int total) {
        return total <= 2 * block ? total : block + 1 + (total - 1) % block;
    }

    @Override
    protected void transform(byte[] data, int offset, int length) {
        chain.run(data, offset, length);
    }

    @Override
    protected int finishHeld(byte[] output, int offset) throws IllegalBlockSizeException {
        if (heldCount < block) {
            throw new IllegalBlockSizeException("need at least one block of input for CTS");
        }
        if (heldCount == block) {
            return flushHeld(output, offset);
        }
        byte[] first = Arrays.copyOf(held, block);
        byte[] rest = Arrays.copyOfRange(held, block, heldCount);
        byte[] result = encrypts ? steal(first, rest) : giveBack(first, rest);
        System.arraycopy(result, 0, output, offset, heldCount);
        return heldCount;
    }

    private byte[] steal(byte[] first, byte[] rest) {
        byte[] before = chain.run(first);
        byte[] last = before.clone();
        Bytes.xor(last, rest);
        return Bytes.join(chain.cipher.encrypt(chain.key, last), before);
    }

    private byte[] giveBack(byte[] last, byte[] start) {
        byte[] mixed = chain.cipher.decrypt(chain.key, last);
        byte[] before = mixed.clone();
        System.arraycopy(start, 0, before, 0, start.length);
        Bytes.xor(mixed, start);
        return Bytes.join(chain.run(before), mixed);
    }

    @Override
    protected void restart() {
        chain.restart();
    }
}
