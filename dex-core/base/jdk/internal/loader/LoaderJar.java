package jdk.internal.loader;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Enumeration;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import jdk.internal.misc.Unsafe;

/**
 * A loader's archive as a {@link JarFile}. Every constructor of that class opens a file, so none is run, and each method that
 * would use the file is overridden. Signatures are not verified, and no entry has versions.
 */
final class LoaderJar extends JarFile {
    private static final Unsafe UNSAFE = Unsafe.getUnsafe();

    private LoaderArchive archive;

    private LoaderJar() throws IOException {
        super("");
    }

    static JarFile of(LoaderArchive archive) {
        LoaderJar jar;
        try {
            jar = (LoaderJar) UNSAFE.allocateInstance(LoaderJar.class);
        } catch (InstantiationException impossible) {
            throw new InternalError(impossible);
        }
        jar.archive = archive;
        // The final method `isMultiRelease` would otherwise look in the file.
        UNSAFE.putBoolean(jar, UNSAFE.objectFieldOffset(JarFile.class, "hasCheckedSpecialAttributes"), true);
        return jar;
    }

    @Override
    public String getName() {
        return archive.path;
    }

    @Override
    public String toString() {
        return archive.path;
    }

    @Override
    public String getComment() {
        return null;
    }

    @Override
    public int size() {
        return archive.entryNames().length;
    }

    @Override
    public JarEntry getEntry(String name) {
        long[] facts = archive.describe(name);
        if (facts == null) {
            return name.endsWith("/") ? null : getEntry(name + "/");
        }
        JarEntry entry = new JarEntry(name);
        entry.setSize(facts[LoaderArchive.SIZE]);
        entry.setCompressedSize(facts[LoaderArchive.PACKED_SIZE]);
        entry.setCrc(facts[LoaderArchive.CRC]);
        entry.setMethod(facts[LoaderArchive.METHOD] == ZipEntry.STORED ? ZipEntry.STORED : ZipEntry.DEFLATED);
        UNSAFE.putLong(entry, UNSAFE.objectFieldOffset(ZipEntry.class, "xdostime"), facts[LoaderArchive.DOS_TIME]);
        return entry;
    }

    private ArrayList<JarEntry> list() {
        ArrayList<JarEntry> entries = new ArrayList<>();
        for (String name : archive.entryNames()) {
            entries.add(getEntry(name));
        }
        return entries;
    }

    @Override
    public Enumeration<JarEntry> entries() {
        return Collections.enumeration(list());
    }

    @Override
    public Stream<JarEntry> stream() {
        return list().stream();
    }

    @Override
    public InputStream getInputStream(ZipEntry entry) throws IOException {
        return archive.open(entry.getName());
    }

    @Override
    public Manifest getManifest() throws IOException {
        InputStream manifest = archive.open(MANIFEST_NAME);
        return manifest == null ? null : new Manifest(manifest);
    }

    /** The loader goes on using the archive. */
    @Override
    public void close() {}
}
