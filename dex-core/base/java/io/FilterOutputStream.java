package java.io;

/** A sink that passes its bytes on to another. */
public class FilterOutputStream extends OutputStream {
    protected OutputStream out;

    private final Object closing = new Object();
    private boolean closed;

    public FilterOutputStream(OutputStream out) {
        this.out = out;
    }

    @Override
    public void write(int b) throws IOException {
        out.write(b);
    }

    @Override
    public void write(byte[] bytes) throws IOException {
        write(bytes, 0, bytes.length);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        super.write(bytes, offset, length);
    }

    @Override
    public void flush() throws IOException {
        out.flush();
    }

    @Override
    public void close() throws IOException {
        synchronized (closing) {
            if (closed) {
                return;
            }
            closed = true;
        }
        try {
            flush();
        } catch (Throwable flushFailure) {
            try {
                out.close();
            } catch (Throwable closeFailure) {
                if (closeFailure != flushFailure) {
                    closeFailure.addSuppressed(flushFailure);
                }
                throw closeFailure;
            }
            throw flushFailure;
        }
        out.close();
    }
}
