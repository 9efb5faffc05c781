package library;

import java.nio.ByteBuffer;
import support.Workload;

/** Writes records to a {@code ByteBuffer}, and reads them back. */
public final class Buffers implements Workload {
    private static final int RECORDS = 40_000;
    private final ByteBuffer buffer = ByteBuffer.allocate(14 * RECORDS);

    @Override
    public long run() {
        buffer.clear();
        for (int i = 0; i < RECORDS; i++) {
            buffer.putInt(i).putLong(31L * i).putShort((short) i);
        }
        buffer.flip();
        long sum = 0;
        while (buffer.hasRemaining()) {
            sum += buffer.getInt() ^ buffer.getLong() + buffer.getShort();
        }
        return sum;
    }
}
