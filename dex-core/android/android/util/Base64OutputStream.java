package android.util;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;

/** Encodes what is written to it. Whole lines are passed on as they fill, and the rest when it is closed. */
public class Base64OutputStream extends FilterOutputStream {
    private final int flags;
    private final byte[] line = new byte[Base64.BYTES_PER_LINE];
    private int size;

    public Base64OutputStream(OutputStream out, int flags) {
        super(out);
        this.flags = flags;
    }

    @Override
    public void write(int b) throws IOException {
        line[size++] = (byte) b;
        if (size == line.length) {
            writeLine();
        }
    }

    private void writeLine() throws IOException {
        out.write(Base64.encode(line, 0, size, flags));
        size = 0;
    }

    @Override
    public void close() throws IOException {
        writeLine();
        if ((flags & Base64.NO_CLOSE) == 0) {
            out.close();
        } else {
            out.flush();
        }
    }
}
