package jdk.internal.crypto;

import java.util.Arrays;

/** A stream cipher, which holds no input back. */
public abstract class KeyStream extends Pipeline {
    /** The last block of the key stream, which has been used up to {@code used}. */
    private final byte[] block;
    private int used;

    private KeyStream(int blockSize) {
        super(true);
        block = new byte[blockSize];
        used = blockSize;
    }

    /** Combines whole blocks with the next ones of the key stream. */
    abstract void applyBlocks(byte[] data, int offset, int length);

    abstract void rewind();

    public static KeyStream of(Chain counter) {
        return new KeyStream(counter.unit) {
            @Override
            void applyBlocks(byte[] data, int offset, int length) {
                counter.run(data, offset, length);
            }

            @Override
            void rewind() {
                counter.restart();
            }
        };
    }

    public static KeyStream chacha20(byte[] key, byte[] nonce) {
        return new KeyStream(64) {
            private int counter;

            @Override
            void applyBlocks(byte[] data, int offset, int length) {
                counter = Natives.chacha20(key, nonce, counter, data, offset, length);
            }

            @Override
            void rewind() {
                counter = 0;
            }
        };
    }

    /** The key is not empty. */
    public static KeyStream rc4(byte[] key) {
        return new Rc4(key);
    }

    @Override
    protected final void transform(byte[] data, int offset, int length) {
        int end = offset + length;
        offset = useUpBlock(data, offset, end);
        int whole = (end - offset) & -block.length;
        if (whole > 0) {
            applyBlocks(data, offset, whole);
        }
        if (offset + whole < end) {
            Arrays.fill(block, (byte) 0);
            applyBlocks(block, 0, block.length);
            used = 0;
            useUpBlock(data, offset + whole, end);
        }
    }

    private int useUpBlock(byte[] data, int offset, int end) {
        while (offset < end && used < block.length) {
            data[offset++] ^= block[used++];
        }
        return offset;
    }

    @Override
    protected final int mustHold(int total) {
        return 0;
    }

    @Override
    protected final int finishHeld(byte[] output, int offset) {
        return 0;
    }

    @Override
    protected final void restart() {
        used = block.length;
        rewind();
    }

    /** No processor has instructions for it, and compiled Java runs it as fast as Rust would. */
    private static final class Rc4 extends KeyStream {
        private final byte[] key;
        private final int[] permutation = new int[256];
        private boolean isKeyed;
        private int position;
        private int sum;

        Rc4(byte[] key) {
            super(1);
            this.key = key;
        }

        private void mixKey() {
            for (int i = 0; i < 256; i++) {
                permutation[i] = i;
            }
            int j = 0;
            for (int i = 0; i < 256; i++) {
                int first = permutation[i];
                j = j + first + key[i % key.length] & 0xff;
                permutation[i] = permutation[j];
                permutation[j] = first;
            }
            position = 0;
            sum = 0;
            isKeyed = true;
        }

        @Override
        void applyBlocks(byte[] data, int offset, int length) {
            if (!isKeyed) {
                mixKey();
            }
            int[] table = permutation;
            int i = position;
            int j = sum;
            for (int index = offset; index < offset + length; index++) {
                i = i + 1 & 0xff;
                int first = table[i];
                j = j + first & 0xff;
                int second = table[j];
                table[i] = second;
                table[j] = first;
                data[index] ^= (byte) table[first + second & 0xff];
            }
            position = i;
            sum = j;
        }

        @Override
        void rewind() {
            isKeyed = false;
        }
    }
}
