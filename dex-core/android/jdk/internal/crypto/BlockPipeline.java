package jdk.internal.crypto;

import java.security.SecureRandom;
import java.util.Arrays;
import javax.crypto.BadPaddingException;
import javax.crypto.IllegalBlockSizeException;

/** A mode of operation, with or without padding. */
public final class BlockPipeline extends Pipeline {
    private final Dialect dialect;
    private final Chain chain;
    private final Padding padding;
    private final SecureRandom random;
    /** The last byte of the message that has been transformed. */
    private byte lastByte;

    /** {@code padding} is null for none. */
    public BlockPipeline(Dialect dialect, boolean encrypts, Chain chain, Padding padding, SecureRandom random) {
        super(encrypts);
        this.dialect = dialect;
        this.chain = chain;
        this.padding = padding;
        this.random = random;
    }

    @Override
    protected int mustHold(int total) {
        int incomplete = total % chain.unit;
        // Any block may turn out to be the padded one. Bouncy Castle waits to see even when it encrypts.
        boolean waits = padding != null && (!encrypts || dialect == Dialect.BOUNCY_CASTLE);
        return waits && incomplete == 0 ? Math.min(total, chain.unit) : incomplete;
    }

    @Override
    public int finalSize(int length) {
        int total = heldCount + length;
        int incomplete = total % chain.unit;
        boolean grows = padding != null && (encrypts || incomplete != 0);
        return grows ? total - incomplete + chain.unit : total;
    }

    @Override
    protected void transform(byte[] data, int offset, int length) {
        if (length > 0) {
            lastByte = data[offset + length - 1];
        }
        chain.run(data, offset, length);
    }

    @Override
    public int finish(byte[] input, int inputOffset, int length, byte[] output, int outputOffset)
            throws IllegalBlockSizeException, BadPaddingException {
        if (!encrypts || padding != Padding.PKCS7 || heldCount > 0) {
            return super.finish(input, inputOffset, length, output, outputOffset);
        }
        // The commonest case is padded where it lies, and takes one call of the cipher.
        int size = finalSize(length);
        System.arraycopy(input, inputOffset, output, outputOffset, length);
        Arrays.fill(output, outputOffset + length, outputOffset + size, (byte) (size - length));
        chain.run(output, outputOffset, size);
        restart();
        return size;
    }

    @Override
    protected int finishHeld(byte[] output, int offset) throws IllegalBlockSizeException, BadPaddingException {
        if (padding != null) {
            return encrypts ? addPadding(output, offset) : removePadding(output, offset);
        }
        if (heldCount > 0 && !chain.mode.isStream()) {
            throw new IllegalBlockSizeException(dialect.unaligned);
        }
        return flushHeld(output, offset);
    }

    private int addPadding(byte[] output, int offset) {
        byte[] end = Arrays.copyOf(held, finalSize(0));
        padding.fill(end, heldCount, heldCount > 0 ? held[heldCount - 1] : lastByte, random);
        System.arraycopy(chain.run(end), 0, output, offset, end.length);
        return end.length;
    }

    private int removePadding(byte[] output, int offset) throws IllegalBlockSizeException, BadPaddingException {
        if (heldCount == 0 && dialect == Dialect.CONSCRYPT) {
            return 0;
        }
        if (heldCount != chain.unit) {
            throw new IllegalBlockSizeException(dialect.incompleteLastBlock);
        }
        byte[] block = chain.run(Arrays.copyOf(held, heldCount));
        int length = padding.messageLength(block);
        if (length < 0) {
            throw new BadPaddingException(dialect.badPadding);
        }
        System.arraycopy(block, 0, output, offset, length);
        return length;
    }

    @Override
    protected void restart() {
        lastByte = 0;
        chain.restart();
    }
}
