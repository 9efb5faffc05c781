package java.io;

/** The streams behind {@code System.in}, {@code out} and {@code err}. Not for programs. */
public final class StandardStreams {
    private StandardStreams() {}

    public static InputStream input() {
        return new Input();
    }

    /** The stream for descriptor 1 or 2. */
    public static PrintStream output(int descriptor) {
        return new PrintStream(new Output(descriptor));
    }

    static void checkSlice(int offset, int length, int size) {
        if (offset < 0 || length < 0 || length > size - offset) {
            throw new IndexOutOfBoundsException(
                    "Range [" + offset + ", " + offset + " + " + length + ") out of bounds for length " + size);
        }
    }

    /** The VM buffers both output streams, so that it can keep them in order and empty them however the run ends. */
    static final class Output extends OutputStream {
        final int descriptor;

        Output(int descriptor) {
            this.descriptor = descriptor;
        }

        @Override
        public void write(int b) throws IOException {
            writeByte(descriptor, b);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            checkSlice(offset, length, bytes.length);
            writeBytes(descriptor, bytes, offset, length);
        }

        @Override
        public void flush() throws IOException {
            flushOutput();
        }
    }

    /** Buffered, and able to go back to a mark. */
    private static final class Input extends InputStream {
        private static final int CHUNK = 8192;
        private static final int UNMARKED = -1;

        /** Null once the stream is closed. */
        private volatile byte[] buffer = new byte[0];

        private int position;
        private int end;
        private int mark = UNMARKED;
        private int markLimit;

        Input() {}

        private byte[] open() throws IOException {
            byte[] bytes = buffer;
            if (bytes == null) {
                throw new IOException("Stream closed");
            }
            return bytes;
        }

        /** Makes sure that there is a byte at the position, unless the input has ended. */
        private boolean hasMore() throws IOException {
            byte[] bytes = open();
            if (position < end) {
                return true;
            }
            if (mark != UNMARKED && end - mark > Math.max(markLimit, CHUNK)) {
                mark = UNMARKED;
            }
            int kept = mark == UNMARKED ? 0 : end - mark;
            byte[] next = kept + CHUNK <= bytes.length ? bytes : new byte[kept * 2 + CHUNK];
            System.arraycopy(bytes, end - kept, next, 0, kept);
            buffer = next;
            mark = Math.min(mark, 0);
            position = kept;
            end = kept;
            end += Math.max(0, readBytes(next, kept, next.length - kept));
            return position < end;
        }

        @Override
        public synchronized int read() throws IOException {
            return hasMore() ? open()[position++] & 0xff : -1;
        }

        @Override
        public synchronized int read(byte[] bytes, int offset, int length) throws IOException {
            checkSlice(offset, length, bytes.length);
            int count = 0;
            while (count < length && (count == 0 || available() > 0) && hasMore()) {
                int step = Math.min(length - count, end - position);
                System.arraycopy(open(), position, bytes, offset + count, step);
                position += step;
                count += step;
            }
            return count == 0 && length > 0 ? -1 : count;
        }

        @Override
        public synchronized int available() throws IOException {
            open();
            return (int) Math.min((long) end - position + readyBytes(), Integer.MAX_VALUE);
        }

        @Override
        public boolean markSupported() {
            return true;
        }

        @Override
        public synchronized void mark(int limit) {
            mark = position;
            markLimit = limit;
        }

        @Override
        public synchronized void reset() throws IOException {
            open();
            if (mark == UNMARKED) {
                throw new IOException("Resetting to invalid mark");
            }
            position = mark;
        }

        @Override
        public void close() {
            buffer = null;
        }
    }

    /** Writes the text as UTF-8, and a line feed if asked, in one piece. */
    static native void writeText(int descriptor, String text, boolean endLine) throws IOException;

    static native void writeByte(int descriptor, int b) throws IOException;

    public static native void writeBytes(int descriptor, byte[] bytes, int offset, int length) throws IOException;

    static native void flushOutput() throws IOException;

    /** Blocks for at least one byte of standard input. Returns how many it read, or -1 at the end. */
    public static native int readBytes(byte[] bytes, int offset, int length) throws IOException;

    /** How many bytes of standard input can be read without blocking. */
    public static native int readyBytes();
}
