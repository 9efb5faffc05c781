package library;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import support.Workload;

/** Fills a direct buffer through a view, reads it by index, and copies it out in pieces. */
public final class DirectBuffers implements Workload {
    private static final int VALUES = 20_000;
    private final ByteBuffer bytes = ByteBuffer.allocateDirect(4 * VALUES).order(ByteOrder.LITTLE_ENDIAN);
    private final FloatBuffer floats = bytes.asFloatBuffer();
    private final byte[] piece = new byte[64];

    @Override
    public long run() {
        floats.clear();
        for (int i = 0; i < VALUES; i++) {
            floats.put(0.25f * i);
        }
        long sum = 0;
        for (int i = 0; i < VALUES; i++) {
            sum += bytes.getInt(4 * i);
        }
        bytes.clear();
        while (bytes.hasRemaining()) {
            bytes.get(piece);
            sum += piece[2];
        }
        return sum;
    }
}
