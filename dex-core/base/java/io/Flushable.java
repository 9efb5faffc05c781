package java.io;

/** A sink that may hold data back. */
public interface Flushable {
    void flush() throws IOException;
}
