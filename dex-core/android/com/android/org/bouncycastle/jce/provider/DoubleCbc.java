package com.android.org.bouncycastle.jce.provider;

import jdk.internal.crypto.BlockCipher;
import jdk.internal.crypto.Chain;

/**
 * CBC around CBC, which is what Bouncy Castle makes of a name such as {@code PBEWithMD5AndDES/CBC/PKCS5Padding}. Both
 * layers add the previous block of ciphertext, so they cancel: only the first block meets the IV, and the rest is ECB.
 */
final class DoubleCbc extends Chain {
    private final Chain firstBlock;
    private boolean hasStarted;

    DoubleCbc(BlockCipher cipher, byte[] key, boolean encrypts, byte[] iv) {
        super(cipher, key, Mode.ecb(encrypts), iv);
        firstBlock = new Chain(cipher, key, Mode.cbc(encrypts), iv);
    }

    @Override
    public void run(byte[] data, int offset, int length) {
        int chained = hasStarted || length == 0 ? 0 : unit;
        firstBlock.run(data, offset, chained);
        super.run(data, offset + chained, length - chained);
        hasStarted |= length > 0;
    }

    @Override
    public void restart() {
        firstBlock.restart();
        hasStarted = false;
    }
}
