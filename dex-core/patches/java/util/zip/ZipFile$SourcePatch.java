package java.util.zip;

import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.NoSuchFileException;

/** A missing archive is a {@code FileNotFoundException}, and an entry's extra field may hold anything. */
final class ZipFile$SourcePatch {
    private ZipFile$SourcePatch() {}

    public static Object get(File file, boolean isDeleted, ZipCoder coder) throws IOException {
        try {
            return call_get(file, isDeleted, coder);
        } catch (NoSuchFileException e) {
            throw new FileNotFoundException("File doesn't exist: " + file);
        }
    }

    public static void checkExtraFields(Object self, int header, int start, int length) {}

    private static native Object call_get(File file, boolean isDeleted, ZipCoder coder) throws IOException;
}
