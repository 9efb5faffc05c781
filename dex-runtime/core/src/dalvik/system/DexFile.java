package dalvik.system;

import java.io.File;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.Enumeration;

/** The classes of a DEX file, or of an archive of them, for a loader of one's own to define. */
public final class DexFile {
    private final String name;

    /** Holds the opened file, and defines nothing. Null once closed. */
    private volatile BaseDexClassLoader holder;

    public DexFile(File file) throws IOException {
        this(file.getPath());
    }

    public DexFile(String name) throws IOException {
        this.name = name;
        holder = new PathClassLoader("", null);
        String problem = holder.open(name, null);
        if (problem != null) {
            throw new IOException(problem);
        }
    }

    /** Nothing is compiled ahead of time, so nothing is written to {@code output}. */
    public static DexFile loadDex(String source, String output, int flags) throws IOException {
        return new DexFile(source);
    }

    public String getName() {
        return name;
    }

    /** Classes that have been defined stay usable. */
    public void close() throws IOException {
        holder = null;
    }

    /** Defines a class, named with dots or slashes, in a loader. Null if it is not here, or a supertype is missing. */
    public Class<?> loadClass(String className, ClassLoader loader) {
        if (loader == null) {
            throw new SecurityException("A program cannot define classes in the boot loader");
        }
        try {
            return define(opened(), className.replace('/', '.'), loader);
        } catch (NoClassDefFoundError missing) {
            return null;
        }
    }

    /** The binary names of the classes. */
    public Enumeration<String> entries() {
        return Collections.enumeration(Arrays.asList(classNames(opened())));
    }

    private ClassLoader opened() {
        ClassLoader opened = holder;
        if (opened == null) {
            throw new IllegalStateException(name + " is closed");
        }
        return opened;
    }

    private static native Class<?> define(ClassLoader holder, String className, ClassLoader loader);

    private static native String[] classNames(ClassLoader holder);

    @Override
    public String toString() {
        return name;
    }
}
