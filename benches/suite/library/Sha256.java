package library;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import support.Random;
import support.Workload;

/** The SHA-256 of messages of 16 bytes to 64 KB. */
public final class Sha256 implements Workload {
    private final byte[] data = new Random(2).bytes(1 << 17);
    private final MessageDigest digest = MessageDigest.getInstance("SHA-256");

    public Sha256() throws NoSuchAlgorithmException {}

    @Override
    public long run() {
        long sum = 0;
        for (int i = 0; i < 26; i++) {
            digest.update(data, i, 16 << i % 13);
            sum = sum * 31 + digest.digest()[0];
        }
        return sum;
    }
}
