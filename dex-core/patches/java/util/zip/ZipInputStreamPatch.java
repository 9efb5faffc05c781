package java.util.zip;

import java.io.IOException;

/** Nothing is available once an entry's last byte has been read, although no read has met the end yet. */
final class ZipInputStreamPatch {
    private ZipInputStreamPatch() {}

    public static int available(ZipInputStream self) throws IOException {
        int available = call_available(self);
        ZipEntry entry = get_entry(self);
        if (entry == null) {
            return available;
        }
        long remaining = entry.getMethod() == ZipEntry.STORED ? get_remaining(self) : entry.getSize() - self.inf.getBytesWritten();
        return remaining == 0 ? 0 : available;
    }

    private static native int call_available(ZipInputStream self) throws IOException;

    private static native ZipEntry get_entry(ZipInputStream self);

    private static native long get_remaining(ZipInputStream self);
}
