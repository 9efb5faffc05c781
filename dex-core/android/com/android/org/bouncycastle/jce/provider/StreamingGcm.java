package com.android.org.bouncycastle.jce.provider;

import java.util.Arrays;
import javax.crypto.AEADBadTagException;
import javax.crypto.BadPaddingException;
import jdk.internal.crypto.Aead;
import jdk.internal.crypto.BlockCipher;
import jdk.internal.crypto.Bytes;
import jdk.internal.crypto.Gcm;
import jdk.internal.crypto.Pipeline;

/** GCM that gives out each block as it comes, even before the tag has been checked. */
final class StreamingGcm extends Pipeline {
    private static final int BLOCK = 16;

    private final BlockCipher cipher;
    private final byte[] key;
    private final byte[] nonce;
    private final int tagLength;
    private byte[] associated = Bytes.EMPTY;
    /** Null until the first block of a message. */
    private Gcm message;
    private boolean isSpent;

    StreamingGcm(boolean encrypts, BlockCipher cipher, byte[] key, byte[] nonce, int tagLength) {
        super(encrypts);
        this.cipher = cipher;
        this.key = key;
        this.nonce = nonce;
        this.tagLength = tagLength;
    }

    private void checkNotSpent() {
        if (isSpent) {
            throw new IllegalStateException("GCM cipher cannot be reused for encryption");
        }
    }

    @Override
    public void addAssociatedData(byte[] data, int offset, int length) {
        checkNotSpent();
        if (message != null) {
            throw new UnsupportedOperationException("AAD after the first block of the message is not supported");
        }
        associated = Bytes.join(associated, Arrays.copyOfRange(data, offset, offset + length));
    }

    @Override
    public int finalSize(int length) {
        int total = heldCount + length;
        return encrypts ? total + tagLength : Math.max(0, total - tagLength);
    }

    @Override
    protected int mustHold(int total) {
        int certain = encrypts ? total : Math.max(0, total - tagLength);
        return total - certain / BLOCK * BLOCK;
    }

    @Override
    protected void transform(byte[] data, int offset, int length) {
        checkNotSpent();
        if (message == null) {
            message = new Gcm(cipher, key, nonce);
            message.start(associated);
        }
        if (encrypts) {
            message.encrypt(data, offset, length);
        } else {
            message.decrypt(data, offset, length);
        }
    }

    @Override
    protected int finishHeld(byte[] output, int offset) throws BadPaddingException {
        if (encrypts) {
            int length = flushHeld(output, offset);
            System.arraycopy(message.tag(), 0, output, offset + length, tagLength);
            isSpent = true;
            return length + tagLength;
        }
        if (heldCount < tagLength) {
            throw new AEADBadTagException("data too short");
        }
        heldCount -= tagLength;
        byte[] tag = Arrays.copyOfRange(held, heldCount, heldCount + tagLength);
        int length = flushHeld(output, offset);
        if (!Aead.agrees(tag, message.tag())) {
            throw new AEADBadTagException("mac check in GCM failed");
        }
        return length;
    }

    @Override
    protected void restart() {
        message = null;
        associated = Bytes.EMPTY;
    }
}
