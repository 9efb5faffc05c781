package array;

import support.Random;
import support.Workload;

/** CRC-32, a byte at a time from a table. */
public final class Crc32 implements Workload {
    private static final int[] TABLE = new int[256];
    private final byte[] data = new Random(16).bytes(400_000);

    static {
        for (int i = 0; i < TABLE.length; i++) {
            int entry = i;
            for (int bit = 0; bit < 8; bit++) {
                entry = (entry & 1) != 0 ? entry >>> 1 ^ 0xedb88320 : entry >>> 1;
            }
            TABLE[i] = entry;
        }
    }

    @Override
    public long run() {
        int crc = -1;
        for (byte value : data) {
            crc = TABLE[(crc ^ value) & 0xff] ^ crc >>> 8;
        }
        return ~crc & 0xffffffffL;
    }
}
