package jdk.internal.loader;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLConnection;
import java.net.URLStreamHandler;

/** Opens an entry that has been read from a loader's archive, so that reading it needs no access to files. */
public final class ArchiveResource extends URLStreamHandler {
    private final String file;
    private final byte[] bytes;

    private ArchiveResource(String file, byte[] bytes) {
        this.file = file;
        this.bytes = bytes;
    }

    public static URL urlOf(String archive, String entry, byte[] bytes) {
        String file = "file:" + archive + "!/" + entry;
        try {
            return new URL("jar", "", -1, file, new ArchiveResource(file, bytes));
        } catch (MalformedURLException impossible) {
            throw new InternalError(impossible);
        }
    }

    @Override
    protected URLConnection openConnection(URL target) throws java.io.IOException {
        if (!target.getFile().equals(file.split("#")[0])) {
            return new URL(target.toExternalForm()).openConnection();
        }
        return new URLConnection(target) {
            @Override
            public void connect() {}

            @Override
            public long getContentLengthLong() {
                return bytes.length;
            }

            @Override
            public InputStream getInputStream() {
                return new ByteArrayInputStream(bytes);
            }
        };
    }
}
