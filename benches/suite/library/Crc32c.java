package library;

import java.util.zip.CRC32C;
import support.Random;
import support.Workload;

/** The CRC-32C of records of 64 bytes to 64 KB. */
public final class Crc32c implements Workload {
    private final byte[] data = new Random(3).bytes(1 << 17);

    @Override
    public long run() {
        long sum = 0;
        for (int i = 0; i < 330; i++) {
            CRC32C checksum = new CRC32C();
            checksum.update(data, i, 64 << i % 11);
            sum = sum * 31 + checksum.getValue();
        }
        return sum;
    }
}
