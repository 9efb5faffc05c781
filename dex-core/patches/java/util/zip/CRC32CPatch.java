package java.util.zip;

import jdk.internal.crypto.Natives;

/** Runs of bytes go to the processor's instruction. The JDK keeps the complement of the checksum. */
final class CRC32CPatch {
    /** Below this many bytes, the JDK's tables have finished before a native has begun. */
    private static final int SHORTEST_RUN = 8;
    /** Up to this many take no longer than a thread may go without a safepoint. */
    private static final int FEW = 1 << 16;

    private CRC32CPatch() {}

    public static int updateBytes(int complement, byte[] data, int start, int end) {
        if (end - start < SHORTEST_RUN) {
            return call_updateBytes(complement, data, start, end);
        }
        if (end - start <= FEW) {
            return ~Natives.crc32cOfFew(~complement, data, start, end - start);
        }
        return ~Natives.crc32c(~complement, data, start, end - start);
    }

    public static int updateDirectByteBuffer(int complement, long address, int start, int end) {
        return ~Natives.crc32cDirect(~complement, address, start, end - start);
    }

    private static native int call_updateBytes(int complement, byte[] data, int start, int end);
}
