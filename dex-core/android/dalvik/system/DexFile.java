package dalvik.system;

import java.io.File;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;

/** The classes of a DEX file, or of an archive of them, for a loader of one's own to define. */
public final class DexFile {
    /** Named as on Android, for those who read it by reflection. */
    private final String mFileName;

    /** Holds the opened file, and defines nothing. */
    private BaseDexClassLoader holder;

    /** As on ART, only one loader may define its classes. Null until one does. */
    private ClassLoader owner;

    private boolean isClosed;

    public DexFile(File file) throws IOException {
        this(file.getPath());
    }

    public DexFile(String name) throws IOException {
        this(name, null);
        open();
    }

    private DexFile(String name, ClassLoader owner) {
        mFileName = name;
        this.owner = owner;
    }

    /** One of a loader's files, which is read again only if this object is used. */
    static DexFile of(ClassLoader owner, String name) {
        return new DexFile(name, owner);
    }

    private void open() throws IOException {
        BaseDexClassLoader opened = new PathClassLoader("", null);
        String problem = opened.open(mFileName, null);
        if (problem != null) {
            throw new IOException(problem);
        }
        holder = opened;
    }

    /** Nothing is compiled ahead of time, so nothing is written to {@code output}. */
    public static DexFile loadDex(String source, String output, int flags) throws IOException {
        return new DexFile(source);
    }

    public String getName() {
        return mFileName;
    }

    /** Classes that have been defined stay usable. */
    public synchronized void close() throws IOException {
        isClosed = true;
        holder = null;
    }

    /** Defines a class, named with dots or slashes, in a loader. Null if it is not here, or a supertype is missing. */
    public Class<?> loadClass(String className, ClassLoader loader) {
        return loadClassBinaryName(className.replace('/', '.'), loader, null);
    }

    /** The same, for a name with dots. The error of a missing supertype is added to {@code suppressed}, if given. */
    public Class<?> loadClassBinaryName(String className, ClassLoader loader, List<Throwable> suppressed) {
        if (loader == null) {
            throw new SecurityException("A program cannot define classes in the boot loader");
        }
        claim(loader);
        try {
            return define(opened(), className, loader);
        } catch (NoClassDefFoundError missing) {
            if (suppressed != null) {
                suppressed.add(missing);
            }
            return null;
        }
    }

    private synchronized void claim(ClassLoader loader) {
        if (owner != null && owner != loader) {
            throw new InternalError("Attempt to register dex file " + mFileName + " with multiple class loaders");
        }
        owner = loader;
    }

    /** The binary names of the classes. */
    public Enumeration<String> entries() {
        return Collections.enumeration(Arrays.asList(classNames(opened())));
    }

    private synchronized ClassLoader opened() {
        if (isClosed) {
            throw new IllegalStateException(mFileName + " is closed");
        }
        try {
            if (holder == null) {
                open();
            }
        } catch (IOException unreadable) {
            throw new IllegalStateException(unreadable.getMessage(), unreadable);
        }
        return holder;
    }

    private static native Class<?> define(ClassLoader holder, String className, ClassLoader loader);

    private static native String[] classNames(ClassLoader holder);

    @Override
    public String toString() {
        return mFileName;
    }
}
