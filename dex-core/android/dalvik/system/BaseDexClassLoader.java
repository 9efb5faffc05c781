package dalvik.system;

import java.io.File;
import java.net.URL;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.Enumeration;
import jdk.internal.loader.LoaderArchive;

/** Loads classes and resources from DEX files and the archives that carry them. */
public class BaseDexClassLoader extends ClassLoader {
    private final DexPathList pathList = new DexPathList();
    private String path;
    /** Why each file that could not be opened could not. They are reported with a class that is not found. */
    private String problems = "";

    public BaseDexClassLoader(String dexPath, File optimizedDirectory, String librarySearchPath, ClassLoader parent) {
        super(parent);
        path = "";
        bind(parent);
        addDexPath(dexPath);
    }

    public BaseDexClassLoader(ByteBuffer[] files, String librarySearchPath, ClassLoader parent) {
        super(parent);
        path = "memory";
        bind(parent);
        for (ByteBuffer file : files) {
            byte[] bytes = new byte[file.remaining()];
            file.duplicate().get(bytes);
            note(open(path, bytes));
        }
    }

    /** The loader of an application, whose files the VM adds itself. Not for programs. */
    public static ClassLoader forApplication(String classPath) {
        BaseDexClassLoader loader = new PathClassLoader("", null);
        loader.add(classPath, false);
        return loader;
    }

    public void addDexPath(String dexPath) {
        add(dexPath, true);
    }

    private void add(String dexPath, boolean opens) {
        for (int start = 0; start < dexPath.length(); ) {
            int end = dexPath.indexOf(':', start) < 0 ? dexPath.length() : dexPath.indexOf(':', start);
            if (end > start) {
                String file = dexPath.substring(start, end);
                path = path.isEmpty() ? file : path + ":" + file;
                pathList.add(this, file);
                if (opens) {
                    note(open(file, null));
                }
            }
            start = end + 1;
        }
    }

    private void note(String problem) {
        problems = problem == null ? problems : problems + "; " + problem;
    }

    /** Lets the VM search this loader itself, if neither it nor a parent is of a class that searches differently. */
    private native void bind(ClassLoader parent);

    /** Adds these bytes or, if they are null, the file of this name. Returns what was wrong, or null. */
    native String open(String name, byte[] bytes);

    private native Class<?> findOwn(String name);

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
        Class<?> found;
        try {
            found = findOwn(name);
        } catch (NoClassDefFoundError missingSupertype) {
            ClassNotFoundException failure = notFound(name);
            failure.addSuppressed(missingSupertype);
            throw failure;
        }
        if (found == null) {
            throw notFound(name);
        }
        return found;
    }

    private ClassNotFoundException notFound(String name) {
        return new ClassNotFoundException("Didn't find class \"" + name + "\" on path: " + path + problems);
    }

    @Override
    protected URL findResource(String entry) {
        Enumeration<URL> all = findResources(entry);
        return all.hasMoreElements() ? all.nextElement() : null;
    }

    @Override
    protected Enumeration<URL> findResources(String entry) {
        return Collections.enumeration(LoaderArchive.findAll(this, entry));
    }

    @Override
    public String toString() {
        return getClass().getName() + "[" + path + "]";
    }
}
