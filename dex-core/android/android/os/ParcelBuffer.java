package android.os;

import java.util.Arrays;
import java.util.Objects;

/** The bytes of a parcel: little-endian, with each item padded to a multiple of four. Reading past the end gives 0. */
final class ParcelBuffer {
    private byte[] bytes = new byte[0];
    int size;
    int position;

    int capacity() {
        return bytes.length;
    }

    void reserve(int capacity) {
        if (capacity > bytes.length) {
            bytes = Arrays.copyOf(bytes, Math.max(capacity, 2 * bytes.length));
        }
    }

    void resize(int newSize) {
        reserve(newSize);
        if (newSize < size) {
            Arrays.fill(bytes, newSize, size, (byte) 0);
        }
        size = newSize;
        position = Math.min(position, size);
    }

    byte[] copy(int start, int length) {
        Objects.checkFromIndexSize(start, length, size);
        return Arrays.copyOfRange(bytes, start, start + length);
    }

    /** Makes room for an item, and returns where it starts. */
    private int claim(int length) {
        int start = position;
        position += padded(length);
        reserve(position);
        size = Math.max(size, position);
        Arrays.fill(bytes, start, position, (byte) 0);
        return start;
    }

    private static int padded(int length) {
        return length + 3 & ~3;
    }

    boolean has(long length) {
        return length >= 0 && length <= size - position;
    }

    void putNumber(long value, int length) {
        int start = claim(length);
        for (int i = 0; i < length; i++) {
            bytes[start + i] = (byte) (value >> 8 * i);
        }
    }

    long number(int length) {
        if (!has(length)) {
            return 0;
        }
        long value = 0;
        for (int i = 0; i < length; i++) {
            value |= (bytes[position++] & 0xffL) << 8 * i;
        }
        return value;
    }

    /** {@code terminator} is how many zeros follow. */
    void putBytes(byte[] source, int offset, int length, int terminator) {
        int start = claim(length + terminator);
        System.arraycopy(source, offset, bytes, start, length);
    }

    /** Null if there are not so many. */
    byte[] bytes(long length, int terminator) {
        if (length < 0 || !has(length + terminator)) {
            return null;
        }
        byte[] read = copy(position, (int) length);
        position += padded(read.length + terminator);
        return read;
    }
}
