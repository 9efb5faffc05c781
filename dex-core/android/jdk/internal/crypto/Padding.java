package jdk.internal.crypto;

import java.security.SecureRandom;
import java.util.Arrays;

/** A way to fill the last block. Each adds a whole block to a message that needs none. */
public enum Padding {
    PKCS7,
    ZERO_BYTE,
    /** ISO 10126, and also X9.23, which Bouncy Castle fills with random bytes when it is used as a provider. */
    RANDOM,
    ISO_7816,
    /** Repeats the complement of the message's last bit. */
    TRAILING_BIT_COMPLEMENT;

    /** Fills {@code block} from {@code start} on. {@code lastByte} is that of the message, or 0 if it is empty. */
    void fill(byte[] block, int start, byte lastByte, SecureRandom random) {
        byte count = (byte) (block.length - start);
        byte filler = switch (this) {
            case PKCS7, RANDOM -> count;
            case ZERO_BYTE, ISO_7816 -> 0;
            case TRAILING_BIT_COMPLEMENT -> (byte) ((lastByte & 1) - 1);
        };
        Arrays.fill(block, start, block.length, filler);
        if (this == ISO_7816) {
            block[start] = (byte) 0x80;
        } else if (this == RANDOM) {
            System.arraycopy(Bytes.random(count - 1, random), 0, block, start, count - 1);
        }
    }

    /** How many bytes of a last block are the message's. It is negative if the padding is wrong. */
    int messageLength(byte[] block) {
        byte last = block[block.length - 1];
        int counted = block.length - (last & 0xff);
        return switch (this) {
            case PKCS7 -> last != 0 && startOfLastRun(block, last) <= counted ? counted : -1;
            case ZERO_BYTE -> startOfLastRun(block, (byte) 0);
            case RANDOM -> counted;
            case ISO_7816 -> {
                int marker = startOfLastRun(block, (byte) 0) - 1;
                yield marker >= 0 && block[marker] == (byte) 0x80 ? marker : -1;
            }
            case TRAILING_BIT_COMPLEMENT -> startOfLastRun(block, last);
        };
    }

    private static int startOfLastRun(byte[] block, byte value) {
        int start = block.length;
        while (start > 0 && block[start - 1] == value) {
            start--;
        }
        return start;
    }
}
