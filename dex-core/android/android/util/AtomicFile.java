package android.util;

import java.io.File;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;

/** A file that is written beside itself, and then renamed. */
public class AtomicFile {
    private final File file;
    private final File replacement;

    public AtomicFile(File file) {
        this.file = file;
        replacement = new File(file.getPath() + ".new");
    }

    public File getBaseFile() {
        return file;
    }

    public long getLastModifiedTime() {
        return file.lastModified();
    }

    public void delete() {
        file.delete();
        replacement.delete();
    }

    public FileOutputStream startWrite() throws IOException {
        replacement.getAbsoluteFile().getParentFile().mkdirs();
        return new FileOutputStream(replacement);
    }

    public void finishWrite(FileOutputStream out) {
        if (closed(out) && !replacement.renameTo(file)) {
            Log.e("AtomicFile", "Failed to rename " + replacement + " to " + file);
        }
    }

    public void failWrite(FileOutputStream out) {
        if (closed(out)) {
            replacement.delete();
        }
    }

    /** Closes the stream, and returns whether there was one. */
    private static boolean closed(FileOutputStream out) {
        try {
            if (out != null) {
                out.close();
            }
        } catch (IOException e) {
            Log.e("AtomicFile", "Failed to close file output stream", e);
        }
        return out != null;
    }

    public FileInputStream openRead() throws FileNotFoundException {
        return new FileInputStream(file);
    }

    public byte[] readFully() throws IOException {
        try (InputStream in = openRead()) {
            return in.readAllBytes();
        }
    }
}
