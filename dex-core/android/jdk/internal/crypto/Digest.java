package jdk.internal.crypto;

import java.security.MessageDigestSpi;
import java.util.Arrays;

/** A digest in progress. Whole blocks go straight from the input to the compression function. */
public final class Digest extends MessageDigestSpi implements Cloneable {
    private final Hash hash;
    private final byte[] state;
    /** Starts with the bytes that do not yet make a block, and has room for the two that padding can make. */
    private final byte[] pending;
    private long length;

    public Digest(Hash hash) {
        this.hash = hash;
        state = hash.initialState.clone();
        pending = new byte[2 * hash.blockSize];
    }

    private int pendingCount() {
        return (int) length & hash.blockSize - 1;
    }

    private void compress(byte[] data, int offset, int count) {
        Natives.compress(hash.function.ordinal(), state, data, offset, count);
    }

    @Override
    public void engineUpdate(byte input) {
        pending[pendingCount()] = input;
        length++;
        if (pendingCount() == 0) {
            compress(pending, 0, hash.blockSize);
        }
    }

    @Override
    public void engineUpdate(byte[] input, int offset, int count) {
        if (offset < 0 || count < 0 || offset > input.length - count) {
            throw new ArrayIndexOutOfBoundsException("inBytes");
        }
        int held = pendingCount();
        length += count;
        if (held > 0) {
            int taken = Math.min(count, hash.blockSize - held);
            System.arraycopy(input, offset, pending, held, taken);
            if (held + taken < hash.blockSize) {
                return;
            }
            compress(pending, 0, hash.blockSize);
            offset += taken;
            count -= taken;
        }
        int whole = count & -hash.blockSize;
        if (whole > 0) {
            compress(input, offset, whole);
        }
        System.arraycopy(input, offset + whole, pending, 0, count - whole);
    }

    @Override
    public byte[] engineDigest() {
        byte[] digest = new byte[hash.size];
        finish(digest);
        engineReset();
        return digest;
    }

    /** Writes the digest, and leaves this one to be reset or restored. */
    void finish(byte[] digest) {
        int held = pendingCount();
        int lengthField = hash.blockSize / 8;
        int end = held + 1 + lengthField > hash.blockSize ? 2 * hash.blockSize : hash.blockSize;
        pending[held] = (byte) 0x80;
        Arrays.fill(pending, held + 1, end - 8, (byte) 0);
        if (hash == Hash.MD5) {
            Bytes.putLittleEndian(pending, end - 8, 8, length * 8);
        } else {
            Bytes.putBigEndian(pending, end - 8, 8, length * 8);
        }
        compress(pending, 0, end);
        System.arraycopy(state, 0, digest, 0, hash.size);
    }

    /** Goes on from where another digest of the same kind is. */
    void restore(Digest other) {
        System.arraycopy(other.state, 0, state, 0, state.length);
        System.arraycopy(other.pending, 0, pending, 0, other.pendingCount());
        length = other.length;
    }

    @Override
    public void engineReset() {
        System.arraycopy(hash.initialState, 0, state, 0, state.length);
        length = 0;
    }

    @Override
    protected int engineGetDigestLength() {
        return hash.size;
    }

    @Override
    public Object clone() {
        Digest copy = new Digest(hash);
        copy.restore(this);
        return copy;
    }
}
