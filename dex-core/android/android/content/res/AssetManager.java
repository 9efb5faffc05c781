package android.content.res;

import java.io.ByteArrayInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Set;
import java.util.TreeSet;
import jdk.internal.android.Apk;
import jdk.internal.android.Element;

/** The files of the APK. */
public final class AssetManager implements AutoCloseable {
    private static final String ASSETS = "assets/";

    public AssetManager() {}

    public InputStream open(String name) throws IOException {
        return openEntry(ASSETS + name, name);
    }

    public InputStream open(String name, int mode) throws IOException {
        return open(name);
    }

    public InputStream openNonAsset(String name) throws IOException {
        return openEntry(name, name);
    }

    private static InputStream openEntry(String entry, String shown) throws IOException {
        byte[] bytes = entry.endsWith("/") ? null : Apk.read(entry);
        if (bytes == null) {
            requireApk();
            throw new FileNotFoundException(shown);
        }
        return new ByteArrayInputStream(bytes);
    }

    /** That a file is absent means nothing if only the app's code was loaded. */
    private static void requireApk() {
        if (Apk.names(ASSETS).length == 0) {
            Apk.path();
        }
    }

    /** The files and folders in a folder, sorted. */
    public String[] list(String folder) throws IOException {
        requireApk();
        boolean endsFolder = folder.isEmpty() || folder.endsWith("/");
        Set<String> names = new TreeSet<>();
        for (String below : Apk.names(ASSETS + folder + (endsFolder ? "" : "/"))) {
            int slash = below.indexOf('/');
            names.add(slash < 0 ? below : below.substring(0, slash));
        }
        names.remove("");
        return names.toArray(new String[0]);
    }

    public XmlResourceParser openXmlResourceParser(String name) throws IOException {
        Element root = Element.read(name);
        if (root == null) {
            throw new FileNotFoundException(name);
        }
        return new BinaryXmlParser(root);
    }

    public XmlResourceParser openXmlResourceParser(int cookie, String name) throws IOException {
        return openXmlResourceParser(name);
    }

    /** Nothing is held open. */
    @Override
    public void close() {}
}
