package jdk.internal.loader;

import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.net.JarURLConnection;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLConnection;
import java.net.URLStreamHandler;
import java.util.ArrayList;
import java.util.jar.JarFile;
import sun.net.www.ParseUtil;

/**
 * One of a loader's archives, and the handler of its resources' URLs. The VM has the archive open, so reading it needs no
 * access to files, and it may lie inside another.
 */
public final class LoaderArchive extends URLStreamHandler {
    /** What {@link #describe} gives, by position. */
    static final int SIZE = 0;
    static final int PACKED_SIZE = 1;
    static final int CRC = 2;
    static final int METHOD = 3;
    static final int DOS_TIME = 4;

    final String path;
    private final ClassLoader loader;
    private final int index;

    /** What stands before an entry's name in its URL. */
    private final String prefix;

    private LoaderArchive(ClassLoader loader, int index, String path) {
        this.loader = loader;
        this.index = index;
        this.path = path;
        String absolute = path.startsWith("/") ? path : new File(path).getAbsolutePath();
        prefix = "file:" + ParseUtil.encodePath(absolute) + "!/";
    }

    /** The URL of this entry in each of the loader's own archives that has it. */
    public static ArrayList<URL> findAll(ClassLoader loader, String entry) {
        ArrayList<URL> found = new ArrayList<>();
        String[] paths = paths(loader);
        for (int i = 0; i < paths.length; i++) {
            if (describe(loader, i, entry) != null) {
                found.add(new LoaderArchive(loader, i, paths[i]).urlOf(entry));
            }
        }
        return found;
    }

    private URL urlOf(String entry) {
        try {
            return new URL("jar", null, -1, prefix + ParseUtil.encodePath(entry), this);
        } catch (MalformedURLException impossible) {
            throw new InternalError(impossible);
        }
    }

    String[] entryNames() {
        return entryNames(loader, index);
    }

    /** Null if there is no such entry. */
    long[] describe(String entry) {
        return describe(loader, index, entry);
    }

    /** Null if there is no such entry. */
    InputStream open(String entry) throws IOException {
        byte[] bytes = read(loader, index, entry);
        return bytes == null ? null : new ByteArrayInputStream(bytes);
    }

    @Override
    protected URLConnection openConnection(URL url) throws IOException {
        // A URL that was made relative to one of this archive's may lead out of it.
        return url.getFile().startsWith(prefix) ? new Connection(url) : new URL(url.toExternalForm()).openConnection();
    }

    private final class Connection extends JarURLConnection {
        Connection(URL url) throws MalformedURLException {
            super(url);
        }

        @Override
        public void connect() throws IOException {
            if (getEntryName() != null && describe(getEntryName()) == null) {
                throw new FileNotFoundException("JAR entry " + getEntryName() + " not found in " + path);
            }
            connected = true;
        }

        @Override
        public JarFile getJarFile() throws IOException {
            connect();
            return LoaderJar.of(LoaderArchive.this);
        }

        @Override
        public InputStream getInputStream() throws IOException {
            connect();
            if (getEntryName() == null) {
                throw new IOException("no entry name specified");
            }
            return open(getEntryName());
        }

        @Override
        public long getContentLengthLong() {
            long[] facts = getEntryName() == null ? null : describe(getEntryName());
            return facts == null ? -1 : facts[SIZE];
        }

        @Override
        public String getContentType() {
            String type = getEntryName() == null ? "x-java/jar" : guessContentTypeFromName(getEntryName());
            return type == null ? "content/unknown" : type;
        }
    }

    private static native String[] paths(ClassLoader loader);

    private static native String[] entryNames(ClassLoader loader, int archive);

    private static native long[] describe(ClassLoader loader, int archive, String entry);

    private static native byte[] read(ClassLoader loader, int archive, String entry) throws IOException;
}
