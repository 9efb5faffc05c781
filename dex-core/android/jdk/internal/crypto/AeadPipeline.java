package jdk.internal.crypto;

import java.util.Arrays;
import javax.crypto.AEADBadTagException;
import javax.crypto.BadPaddingException;
import javax.crypto.IllegalBlockSizeException;

/** Authenticated encryption that gives nothing out until the message ends. */
public abstract class AeadPipeline extends Pipeline {
    private final Dialect dialect;
    private final int tagLength;
    private byte[] associated = Bytes.EMPTY;
    /** Conscrypt does not encrypt a second message with the same nonce. */
    private boolean isSpent;

    protected AeadPipeline(Dialect dialect, boolean encrypts, int tagLength) {
        super(encrypts);
        this.dialect = dialect;
        this.tagLength = tagLength;
    }

    protected abstract Aead startMessage();

    private void checkNotSpent() {
        if (isSpent) {
            throw new IllegalStateException("Cannot re-use same key and IV for multiple encryptions");
        }
    }

    @Override
    public final void addAssociatedData(byte[] data, int offset, int length) {
        checkNotSpent();
        associated = Bytes.join(associated, Arrays.copyOfRange(data, offset, offset + length));
    }

    @Override
    public final int finalSize(int length) {
        int total = heldCount + length;
        return encrypts ? total + tagLength : Math.max(0, total - tagLength);
    }

    @Override
    protected final int mustHold(int total) {
        return total;
    }

    @Override
    public final int update(byte[] input, int inputOffset, int length, byte[] output, int outputOffset) {
        checkNotSpent();
        return super.update(input, inputOffset, length, output, outputOffset);
    }

    @Override
    protected final void transform(byte[] data, int offset, int length) {
        throw new AssertionError("all input is held");
    }

    @Override
    public final int finish(byte[] input, int inputOffset, int length, byte[] output, int outputOffset)
            throws IllegalBlockSizeException, BadPaddingException {
        if (heldCount > 0) {
            return super.finish(input, inputOffset, length, output, outputOffset);
        }
        // A message that comes in one piece need not be copied aside.
        try {
            return run(input, inputOffset, length, output, outputOffset);
        } finally {
            restart();
        }
    }

    @Override
    protected final int finishHeld(byte[] output, int offset) throws BadPaddingException {
        return run(held, 0, heldCount, output, offset);
    }

    private int run(byte[] input, int inputOffset, int length, byte[] output, int outputOffset)
            throws BadPaddingException {
        checkNotSpent();
        if (!encrypts) {
            return open(input, inputOffset, length, output, outputOffset);
        }
        System.arraycopy(input, inputOffset, output, outputOffset, length);
        byte[] tag = startMessage().seal(associated, output, outputOffset, length);
        System.arraycopy(tag, 0, output, outputOffset + length, tagLength);
        isSpent = dialect == Dialect.CONSCRYPT;
        return length + tagLength;
    }

    private int open(byte[] input, int inputOffset, int total, byte[] output, int outputOffset)
            throws BadPaddingException {
        int length = total - tagLength;
        if (length < 0) {
            throw badTag("data too short");
        }
        byte[] tag = Arrays.copyOfRange(input, inputOffset + length, inputOffset + total);
        System.arraycopy(input, inputOffset, output, outputOffset, length);
        if (!Aead.agrees(tag, startMessage().open(associated, output, outputOffset, length, tag))) {
            Arrays.fill(output, outputOffset, outputOffset + length, (byte) 0);
            throw badTag("mac check in CCM failed");
        }
        return length;
    }

    /** CCM is the only mode in which Bouncy Castle waits for the whole message. */
    private AEADBadTagException badTag(String inBouncyCastle) {
        return new AEADBadTagException(dialect == Dialect.CONSCRYPT ? dialect.badPadding : inBouncyCastle);
    }

    @Override
    protected final void restart() {
        associated = Bytes.EMPTY;
    }
}
