package java.lang;

/** Finds classes by name, asking its parent first. */
public abstract class ClassLoader {
    private static ClassLoader system;

    /** The VM's; 0 until it is first needed. */
    private int loaderId;

    private final ClassLoader parent;

    protected ClassLoader() {
        this(system);
    }

    protected ClassLoader(ClassLoader parent) {
        this.parent = parent;
    }

    protected ClassLoader(String name, ClassLoader parent) {
        this(parent);
    }

    /** The VM calls this once, and attaches the application's files to the result. */
    static ClassLoader createSystemLoader(String classPath) {
        system = new ClassLoader(null) {};
        return system;
    }

    public static ClassLoader getSystemClassLoader() {
        return system;
    }

    /** The JDK's classes all belong to the boot loader. */
    public static ClassLoader getPlatformClassLoader() {
        return null;
    }

    public native java.io.InputStream getResourceAsStream(String name);

    public final ClassLoader getParent() {
        return parent;
    }

    public Module getUnnamedModule() {
        return Module.of(this);
    }

    public Class<?> loadClass(String name) throws ClassNotFoundException {
        return loadClass(name, false);
    }

    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        try {
            return Class.forName(name, false, this == system ? this : parent);
        } catch (ClassNotFoundException notInParent) {
            return findClass(name);
        }
    }

    protected Class<?> findClass(String name) throws ClassNotFoundException {
        throw new ClassNotFoundException(name);
    }
}
