package java.lang;

import dalvik.system.BaseDexClassLoader;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URL;
import java.nio.ByteBuffer;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Enumeration;
import java.util.stream.Stream;
import jdk.internal.loader.BootLoader;

/** Finds classes by name, asking its parent first. The boot loader is null. */
public abstract class ClassLoader {
    private static ClassLoader system;

    /** The VM's; 0 until it is first needed. */
    private int loaderId;

    private final String name;
    private final ClassLoader parent;

    protected ClassLoader() {
        this(null, system);
    }

    protected ClassLoader(ClassLoader parent) {
        this(null, parent);
    }

    protected ClassLoader(String name, ClassLoader parent) {
        this.name = name;
        this.parent = parent;
    }

    /** The VM calls this once, and attaches the application's files to the result. */
    static ClassLoader createSystemLoader(String classPath) {
        system = BaseDexClassLoader.forApplication(classPath);
        return system;
    }

    public static ClassLoader getSystemClassLoader() {
        return system;
    }

    /** The JDK's classes all belong to the boot loader. */
    public static ClassLoader getPlatformClassLoader() {
        return null;
    }

    public String getName() {
        return name;
    }

    public final ClassLoader getParent() {
        return parent;
    }

    public final Module getUnnamedModule() {
        return Module.of(this);
    }

    // Classes.

    public Class<?> loadClass(String name) throws ClassNotFoundException {
        return loadClass(name, false);
    }

    /** As on Android, it takes no lock: if two threads define one class, both get the first. */
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        Class<?> found = findLoadedClass(name);
        try {
            if (found == null) {
                found = parent == null ? findBootClass(name) : parent.loadClass(name, false);
                found = found != null && found.getClassLoader() == null ? preferOwn(found) : found;
            }
        } catch (ClassNotFoundException notInParent) {
            // It is this loader's to find, or to report.
        }
        return found != null ? found : findClass(name);
    }

    protected Class<?> findClass(String name) throws ClassNotFoundException {
        throw new ClassNotFoundException(name);
    }

    protected Class<?> findClass(String module, String name) {
        try {
            return module == null ? findClass(name) : null;
        } catch (ClassNotFoundException missing) {
            return null;
        }
    }

    protected final native Class<?> findLoadedClass(String name);

    private static native Class<?> findBootClass(String name);

    /** The same class of the library or, if Android lacks it, one of that name in this loader's own DEX files. */
    private native Class<?> preferOwn(Class<?> fromLibrary);

    protected final Class<?> findSystemClass(String name) throws ClassNotFoundException {
        return Class.forName(name, false, system);
    }

    protected final Class<?> defineClass(byte[] bytes, int offset, int length) {
        return defineClass(null, bytes, offset, length);
    }

    /** Defines a class from a JVM class file. */
    protected final Class<?> defineClass(String name, byte[] bytes, int offset, int length) {
        byte[] file = new byte[length];
        System.arraycopy(bytes, offset, file, 0, length);
        return define(name, file);
    }

    protected final Class<?> defineClass(String name, byte[] bytes, int offset, int length, ProtectionDomain domain) {
        return defineClass(name, bytes, offset, length);
    }

    protected final Class<?> defineClass(String name, ByteBuffer buffer, ProtectionDomain domain) {
        byte[] file = new byte[buffer.remaining()];
        buffer.get(file);
        return define(name, file);
    }

    private native Class<?> define(String name, byte[] file);

    /** A class is linked as soon as it is defined. */
    protected final void resolveClass(Class<?> type) {
        Checks.notNull(type);
    }

    protected final void setSigners(Class<?> type, Object[] signers) {}

    protected Object getClassLoadingLock(String className) {
        return this;
    }

    protected static boolean registerAsParallelCapable() {
        return true;
    }

    public final boolean isRegisteredAsParallelCapable() {
        return true;
    }

    protected String findLibrary(String library) {
        return null;
    }

    // As on Android, assertions are decided when DEX is built, and these do nothing.

    public void setDefaultAssertionStatus(boolean enabled) {}

    public void setPackageAssertionStatus(String packageName, boolean enabled) {}

    public void setClassAssertionStatus(String className, boolean enabled) {}

    public void clearAssertionStatus() {}

    // Packages.

    protected Package definePackage(String name, String specificationTitle, String specificationVersion, String specificationVendor,
            String title, String version, String vendor, URL sealBase) {
        return Package.of(this, name)
                .describe(specificationTitle, specificationVersion, specificationVendor, title, version, vendor);
    }

    public final Package getDefinedPackage(String packageName) {
        return Package.find(this, packageName);
    }

    public final Package[] getDefinedPackages() {
        return Package.all(this);
    }

    protected Package getPackage(String packageName) {
        Package own = getDefinedPackage(packageName);
        return own != null ? own : parent != null ? parent.getPackage(packageName) : Package.find(null, packageName);
    }

    protected Package[] getPackages() {
        return getDefinedPackages();
    }

    // Resources.

    public URL getResource(String path) {
        URL inherited = parent == null ? BootLoader.findResource(path) : parent.getResource(path);
        return inherited != null ? inherited : findResource(path);
    }

    public Enumeration<URL> getResources(String path) throws IOException {
        ArrayList<URL> all = Collections.list(parent == null ? BootLoader.findResources(path) : parent.getResources(path));
        all.addAll(Collections.list(findResources(path)));
        return Collections.enumeration(all);
    }

    public Stream<URL> resources(String path) {
        try {
            return Collections.list(getResources(path)).stream();
        } catch (IOException problem) {
            throw new UncheckedIOException(problem);
        }
    }

    public InputStream getResourceAsStream(String path) {
        URL url = getResource(path);
        try {
            return url == null ? null : url.openStream();
        } catch (IOException unreadable) {
            return null;
        }
    }

    protected URL findResource(String path) {
        return null;
    }

    protected URL findResource(String module, String path) throws IOException {
        return module == null ? findResource(path) : null;
    }

    protected Enumeration<URL> findResources(String path) throws IOException {
        return Collections.emptyEnumeration();
    }

    public static URL getSystemResource(String path) {
        return system.getResource(path);
    }

    public static Enumeration<URL> getSystemResources(String path) throws IOException {
        return system.getResources(path);
    }

    public static InputStream getSystemResourceAsStream(String path) {
        return system.getResourceAsStream(path);
    }
}
