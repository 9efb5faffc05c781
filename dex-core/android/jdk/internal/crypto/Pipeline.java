package jdk.internal.crypto;

import java.util.Arrays;
import javax.crypto.BadPaddingException;
import javax.crypto.IllegalBlockSizeException;

/**
 * Takes a message in pieces of any size, and gives out as much of the result as can be known.
 *
 * <p>Input is copied to where its output belongs and transformed there, so the two may overlap in any way. The caller
 * sees to it that the output has room.
 */
public abstract class Pipeline {
    protected final boolean encrypts;
    /** Starts with the {@code heldCount} bytes of input that have not been transformed. */
    protected byte[] held = Bytes.EMPTY;
    protected int heldCount;
    private byte[] spare = Bytes.EMPTY;

    protected Pipeline(boolean encrypts) {
        this.encrypts = encrypts;
    }

    /** How many of {@code total} waiting bytes cannot be transformed until more is known. */
    protected abstract int mustHold(int total);

    protected abstract void transform(byte[] data, int offset, int length);

    /** Ends the message with what is held, and returns the number of bytes written. */
    protected abstract int finishHeld(byte[] output, int offset) throws IllegalBlockSizeException, BadPaddingException;

    /** Prepares for another message with the same key and IV. */
    protected abstract void restart();

    /** The most that {@link #finish} writes for this much input. */
    public int finalSize(int length) {
        return heldCount + length;
    }

    /** What {@link #update} writes for this much input. */
    public final int updateSize(int length) {
        int total = Math.addExact(heldCount, length);
        return total - mustHold(total);
    }

    public void addAssociatedData(byte[] data, int offset, int length) {
        throw new UnsupportedOperationException("AAD is not supported in the current mode.");
    }

    public int update(byte[] input, int inputOffset, int length, byte[] output, int outputOffset) {
        int size = updateSize(length);
        if (size == 0) {
            hold(input, inputOffset, length);
            return 0;
        }
        int fromHeld = Math.min(heldCount, size);
        int fromInput = size - fromHeld;
        byte[] older = held;
        int olderCount = heldCount;
        // What stays behind is saved first, since the output may overwrite it.
        held = spare;
        heldCount = 0;
        spare = older;
        hold(older, fromHeld, olderCount - fromHeld);
        hold(input, inputOffset + fromInput, length - fromInput);
        System.arraycopy(input, inputOffset, output, outputOffset + fromHeld, fromInput);
        System.arraycopy(older, 0, output, outputOffset, fromHeld);
        transform(output, outputOffset, size);
        return size;
    }

    protected final void hold(byte[] input, int offset, int length) {
        if (length == 0) {
            return;
        }
        int total = heldCount + length;
        if (total > held.length) {
            held = Arrays.copyOf(held, Math.max(total, 2 * held.length));
        }
        System.arraycopy(input, offset, held, heldCount, length);
        heldCount = total;
    }

    /** Takes the last input of a message. Whether that succeeds or not, the next input starts another. */
    public int finish(byte[] input, int inputOffset, int length, byte[] output, int outputOffset)
            throws IllegalBlockSizeException, BadPaddingException {
        try {
            int written = update(input, inputOffset, length, output, outputOffset);
            return written + finishHeld(output, outputOffset + written);
        } finally {
            heldCount = 0;
            restart();
        }
    }

    /** Transforms all that is held, and returns its length. */
    protected final int flushHeld(byte[] output, int offset) {
        System.arraycopy(held, 0, output, offset, heldCount);
        transform(output, offset, heldCount);
        return heldCount;
    }
}
