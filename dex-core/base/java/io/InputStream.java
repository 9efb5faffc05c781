package java.io;

/** A source of bytes. */
public abstract class InputStream implements Closeable {
    private static final int CHUNK = 8192;

    public InputStream() {}

    public static InputStream nullInputStream() {
        return new InputStream() {
            private volatile boolean closed;

            @Override
            public int available() throws IOException {
                if (closed) {
                    throw new IOException("Stream closed");
                }
                return 0;
            }

            @Override
            public int read() throws IOException {
                available();
                return -1;
            }

            @Override
            public void close() {
                closed = true;
            }
        };
    }

    public abstract int read() throws IOException;

    public int read(byte[] bytes) throws IOException {
        return read(bytes, 0, bytes.length);
    }

    public int read(byte[] bytes, int offset, int length) throws IOException {
        StandardStreams.checkSlice(offset, length, bytes.length);
        int count = 0;
        try {
            for (int next; count < length && (next = read()) != -1; count++) {
                bytes[offset + count] = (byte) next;
            }
        } catch (IOException failure) {
            // A failure after the first byte counts as the end of what there is for now.
            if (count == 0) {
                throw failure;
            }
        }
        return count == 0 && length > 0 ? -1 : count;
    }

    public byte[] readAllBytes() throws IOException {
        return readNBytes(Integer.MAX_VALUE);
    }

    public byte[] readNBytes(int limit) throws IOException {
        if (limit < 0) {
            throw new IllegalArgumentException("len < 0");
        }
        byte[] bytes = new byte[Math.min(limit, CHUNK)];
        int count = fill(bytes, 0, bytes.length);
        while (count == bytes.length && count < limit) {
            bytes = resized(bytes, (int) Math.min(limit, count * 2L));
            count += fill(bytes, count, bytes.length - count);
        }
        return count == bytes.length ? bytes : resized(bytes, count);
    }

    private static byte[] resized(byte[] bytes, int length) {
        byte[] copy = new byte[length];
        System.arraycopy(bytes, 0, copy, 0, Math.min(length, bytes.length));
        return copy;
    }

    public int readNBytes(byte[] bytes, int offset, int length) throws IOException {
        StandardStreams.checkSlice(offset, length, bytes.length);
        return fill(bytes, offset, length);
    }

    private int fill(byte[] bytes, int offset, int length) throws IOException {
        int count = 0;
        for (int step; count < length && (step = read(bytes, offset + count, length - count)) >= 0; ) {
            count += step;
        }
        return count;
    }

    public long skip(long wanted) throws IOException {
        byte[] discarded = new byte[(int) Math.max(0, Math.min(wanted, 2048))];
        long count = 0;
        for (int step; count < wanted; count += step) {
            step = read(discarded, 0, (int) Math.min(discarded.length, wanted - count));
            if (step < 0) {
                break;
            }
        }
        return count;
    }

    public void skipNBytes(long wanted) throws IOException {
        for (long step; wanted > 0; wanted -= Math.max(step, 1)) {
            step = skip(wanted);
            if (step < 0 || step > wanted) {
                throw new IOException("Unable to skip exactly");
            }
            if (step == 0 && read() == -1) {
                throw new EOFException();
            }
        }
    }

    public int available() throws IOException {
        return 0;
    }

    @Override
    public void close() throws IOException {}

    public void mark(int limit) {}

    public void reset() throws IOException {
        throw new IOException("mark/reset not supported");
    }

    public boolean markSupported() {
        return false;
    }

    public long transferTo(OutputStream out) throws IOException {
        if (out == null) {
            throw new NullPointerException("out");
        }
        byte[] chunk = new byte[CHUNK];
        long total = 0;
        for (int step; (step = read(chunk, 0, CHUNK)) >= 0; total += step) {
            out.write(chunk, 0, step);
        }
        return total;
    }
}
