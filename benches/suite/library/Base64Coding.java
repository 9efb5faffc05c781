package library;

import java.util.Arrays;
import java.util.Base64;
import support.Random;
import support.Workload;

/** Encodes and decodes a long message, and compares the result with it. */
public final class Base64Coding implements Workload {
    private final byte[] message = new Random(1).bytes(20_000);

    @Override
    public long run() {
        byte[] text = Base64.getEncoder().encode(message);
        return Arrays.equals(message, Base64.getDecoder().decode(text)) ? text[777] : -1;
    }
}
