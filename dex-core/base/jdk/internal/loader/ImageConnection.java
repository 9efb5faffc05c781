package jdk.internal.loader;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLConnection;
import java.net.URLStreamHandler;

/** Reads a resource of the JDK's module image through a {@code jrt:} URL. */
final class ImageConnection extends URLConnection {
    private static final String PREFIX = "/java.base/";

    private ImageConnection(URL url) {
        super(url);
    }

    static URL urlOf(String name) {
        URLStreamHandler handler = new URLStreamHandler() {
            @Override
            protected URLConnection openConnection(URL url) {
                return new ImageConnection(url);
            }
        };
        try {
            return new URL("jrt", null, -1, PREFIX + name, handler);
        } catch (MalformedURLException impossible) {
            throw new AssertionError(impossible);
        }
    }

    @Override
    public void connect() {}

    @Override
    public InputStream getInputStream() throws IOException {
        String path = url.getPath();
        InputStream stream =
                path.startsWith(PREFIX) ? BootLoader.findResourceAsStream(null, path.substring(PREFIX.length())) : null;
        if (stream == null) {
            throw new FileNotFoundException(path);
        }
        return stream;
    }
}
