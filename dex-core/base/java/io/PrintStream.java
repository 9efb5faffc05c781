package java.io;

import java.nio.charset.Charset;
import java.util.Formatter;
import java.util.Locale;

/** Prints values as text, in UTF-8 unless told otherwise, and keeps failures to itself. */
public class PrintStream extends FilterOutputStream implements Appendable, Closeable {
    private final boolean autoFlush;

    /** Null for UTF-8, which needs no JDK. */
    private final Charset charset;

    /** Encodes in {@link #charset} into this stream; made on first use. */
    private Writer encoder;

    /** The first half of a surrogate pair whose second half is yet to be printed, or 0. */
    private char pendingSurrogate;

    private boolean failed;
    private boolean closed;

    public PrintStream(OutputStream out) {
        this(out, false);
    }

    public PrintStream(OutputStream out, boolean autoFlush) {
        this(autoFlush, null, out);
    }

    public PrintStream(OutputStream out, boolean autoFlush, String charsetName) throws UnsupportedEncodingException {
        this(autoFlush, lookUp(charsetName), out);
    }

    public PrintStream(OutputStream out, boolean autoFlush, Charset charset) {
        this(autoFlush, unlessUtf8(charset), out);
    }

    public PrintStream(String path) throws FileNotFoundException {
        this(false, null, new FileOutputStream(path));
    }

    public PrintStream(String path, String charsetName) throws FileNotFoundException, UnsupportedEncodingException {
        this(false, lookUp(charsetName), new FileOutputStream(path));
    }

    public PrintStream(String path, Charset charset) throws IOException {
        this(false, unlessUtf8(charset), new FileOutputStream(path));
    }

    public PrintStream(File file) throws FileNotFoundException {
        this(false, null, new FileOutputStream(file));
    }

    public PrintStream(File file, String charsetName) throws FileNotFoundException, UnsupportedEncodingException {
        this(false, lookUp(charsetName), new FileOutputStream(file));
    }

    public PrintStream(File file, Charset charset) throws IOException {
        this(false, unlessUtf8(charset), new FileOutputStream(file));
    }

    /** The charset comes before the stream so that a bad one is refused before a file is created. */
    private PrintStream(boolean autoFlush, Charset charset, OutputStream out) {
        super(out);
        if (out == null) {
            throw new NullPointerException("Null output stream");
        }
        this.autoFlush = autoFlush;
        this.charset = charset;
    }

    private static Charset lookUp(String name) throws UnsupportedEncodingException {
        try {
            return name.equalsIgnoreCase("UTF-8") ? null : unlessUtf8(Charset.forName(name));
        } catch (IllegalArgumentException unknown) {
            throw new UnsupportedEncodingException(name);
        }
    }

    private static Charset unlessUtf8(Charset charset) {
        return charset.name().equals("UTF-8") ? null : charset;
    }

    public Charset charset() {
        return charset != null ? charset : Charset.forName("UTF-8");
    }

    private OutputStream open() throws IOException {
        if (out == null) {
            throw new IOException("Stream closed");
        }
        return out;
    }

    private void note(IOException failure) {
        if (failure instanceof InterruptedIOException) {
            Thread.currentThread().interrupt();
        } else {
            failed = true;
        }
    }

    @Override
    public synchronized void flush() {
        try {
            open().flush();
        } catch (IOException failure) {
            failed = true;
        }
    }

    @Override
    public synchronized void close() {
        if (closed) {
            return;
        }
        closed = true;
        try (OutputStream sink = open()) {
            if (pendingSurrogate != 0) {
                sink.write('?');
            }
            if (encoder != null) {
                encoder.close();
            }
            sink.flush();
        } catch (IOException failure) {
            failed = true;
        }
        out = null;
    }

    public boolean checkError() {
        if (out != null) {
            flush();
        }
        return failed || (out instanceof PrintStream inner && inner.checkError());
    }

    protected void setError() {
        failed = true;
    }

    protected void clearError() {
        failed = false;
    }

    @Override
    public synchronized void write(int b) {
        try {
            open().write(b);
            if (autoFlush && b == '\n') {
                out.flush();
            }
        } catch (IOException failure) {
            note(failure);
        }
    }

    @Override
    public synchronized void write(byte[] bytes, int offset, int length) {
        try {
            open().write(bytes, offset, length);
            if (autoFlush) {
                out.flush();
            }
        } catch (IOException failure) {
            note(failure);
        }
    }

    @Override
    public void write(byte[] bytes) throws IOException {
        write(bytes, 0, bytes.length);
    }

    public void writeBytes(byte[] bytes) {
        write(bytes, 0, bytes.length);
    }

    private synchronized void emit(String text, boolean endLine) {
        try {
            OutputStream sink = open();
            if (charset != null) {
                encode(endLine ? text.concat("\n") : text);
                return;
            }
            text = completePairs(text, endLine);
            if (sink instanceof StandardStreams.Output standard) {
                StandardStreams.writeText(standard.descriptor, text, endLine);
            } else if (endLine || !text.isEmpty()) {
                byte[] bytes = (endLine ? text.concat("\n") : text).getBytes();
                write(bytes, 0, bytes.length);
            }
        } catch (IOException failure) {
            note(failure);
        }
    }

    /** Holds back a high surrogate at the end of the text, and brings back the one held before. */
    private String completePairs(String text, boolean endLine) {
        if (pendingSurrogate != 0) {
            text = pendingSurrogate + text;
            pendingSurrogate = 0;
        }
        int last = text.length() - 1;
        if (endLine || last < 0 || !Character.isHighSurrogate(text.charAt(last))) {
            return text;
        }
        pendingSurrogate = text.charAt(last);
        return text.substring(0, last);
    }

    private void encode(String text) throws IOException {
        if (encoder == null) {
            encoder = new OutputStreamWriter(new Inlet(), charset);
        }
        encoder.write(text);
        encoder.flush();
    }

    private void emitLine(String text) {
        if (getClass() == PrintStream.class) {
            emit(text == null ? "null" : text, true);
            return;
        }
        // A subclass sees each line pass through print.
        synchronized (this) {
            print(text);
            emit("", true);
        }
    }

    public void print(boolean b) {
        emit(String.valueOf(b), false);
    }

    public void print(char c) {
        emit(String.valueOf(c), false);
    }

    public void print(int number) {
        emit(String.valueOf(number), false);
    }

    public void print(long number) {
        emit(String.valueOf(number), false);
    }

    public void print(float number) {
        emit(String.valueOf(number), false);
    }

    public void print(double number) {
        emit(String.valueOf(number), false);
    }

    public void print(char[] chars) {
        emit(String.valueOf(chars), false);
    }

    public void print(String text) {
        emit(text == null ? "null" : text, false);
    }

    public void print(Object object) {
        String text = String.valueOf(object);
        emit(text == null ? "null" : text, false);
    }

    public void println() {
        emit("", true);
    }

    public void println(boolean b) {
        if (getClass() == PrintStream.class) {
            emit(String.valueOf(b), true);
            return;
        }
        synchronized (this) {
            print(b);
            emit("", true);
        }
    }

    public void println(char c) {
        if (getClass() == PrintStream.class) {
            emit(String.valueOf(c), true);
            return;
        }
        synchronized (this) {
            print(c);
            emit("", true);
        }
    }

    public void println(int number) {
        if (getClass() == PrintStream.class) {
            emit(String.valueOf(number), true);
            return;
        }
        synchronized (this) {
            print(number);
            emit("", true);
        }
    }

    public void println(long number) {
        if (getClass() == PrintStream.class) {
            emit(String.valueOf(number), true);
            return;
        }
        synchronized (this) {
            print(number);
            emit("", true);
        }
    }

    public void println(float number) {
        if (getClass() == PrintStream.class) {
            emit(String.valueOf(number), true);
            return;
        }
        synchronized (this) {
            print(number);
            emit("", true);
        }
    }

    public void println(double number) {
        if (getClass() == PrintStream.class) {
            emit(String.valueOf(number), true);
            return;
        }
        synchronized (this) {
            print(number);
            emit("", true);
        }
    }

    public void println(char[] chars) {
        if (getClass() == PrintStream.class) {
            emit(String.valueOf(chars), true);
            return;
        }
        synchronized (this) {
            print(chars);
            emit("", true);
        }
    }

    public void println(String text) {
        emitLine(text);
    }

    public void println(Object object) {
        emitLine(String.valueOf(object));
    }

    public PrintStream printf(String format, Object... arguments) {
        return format(format, arguments);
    }

    public PrintStream printf(Locale locale, String format, Object... arguments) {
        return format(locale, format, arguments);
    }

    public synchronized PrintStream format(String format, Object... arguments) {
        String plain = PlainFormat.tryFormat(format, arguments);
        if (plain != null) {
            return append(plain);
        }
        new Formatter((Appendable) this).format(format, arguments);
        return this;
    }

    public synchronized PrintStream format(Locale locale, String format, Object... arguments) {
        String plain = PlainFormat.tryFormat(locale, format, arguments);
        if (plain != null) {
            return append(plain);
        }
        new Formatter(this, locale).format(format, arguments);
        return this;
    }

    @Override
    public PrintStream append(CharSequence text) {
        print(String.valueOf(text));
        return this;
    }

    @Override
    public PrintStream append(CharSequence text, int start, int end) {
        return append((text == null ? "null" : text).subSequence(start, end));
    }

    @Override
    public PrintStream append(char c) {
        print(c);
        return this;
    }

    /** Takes the encoder's bytes, but not its flushes. */
    private final class Inlet extends OutputStream {
        Inlet() {}

        @Override
        public void write(int b) {
            PrintStream.this.write(b);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) {
            PrintStream.this.write(bytes, offset, length);
        }
    }
}
