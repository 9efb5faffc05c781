package java.lang;

import java.io.IOException;
import java.io.InputStream;
import java.lang.annotation.Annotation;
import java.lang.module.ModuleDescriptor;
import java.lang.reflect.AnnotatedElement;
import java.util.concurrent.ConcurrentHashMap;
import jdk.internal.loader.BootLoader;

/** The classes of one loader. The whole class library is {@code java.base}; every other module is unnamed. */
public final class Module implements AnnotatedElement {
    private static final Module BASE = new Module(null);

    private final ClassLoader loader;

    /** The module of another loader. The list starts at {@link #BASE}, which also guards it. */
    private volatile Module next;

    private ModuleDescriptor descriptor;
    private ConcurrentHashMap<Object, Object> loaderValues;

    private Module(ClassLoader loader) {
        this.loader = loader;
    }

    /** The module of a loader's classes. */
    static Module of(ClassLoader loader) {
        Module module = BASE;
        for (; module.loader != loader; module = module.next) {
            if (module.next == null) {
                synchronized (BASE) {
                    if (module.next == null) {
                        module.next = new Module(loader);
                    }
                }
            }
        }
        return module;
    }

    /** What the JDK keeps for each loader. */
    synchronized ConcurrentHashMap<?, ?> loaderValues() {
        if (loaderValues == null) {
            loaderValues = new ConcurrentHashMap<>();
        }
        return loaderValues;
    }

    public boolean isNamed() {
        return loader == null;
    }

    public String getName() {
        return isNamed() ? "java.base" : null;
    }

    public ClassLoader getClassLoader() {
        return loader;
    }

    public synchronized ModuleDescriptor getDescriptor() {
        if (descriptor == null && isNamed()) {
            descriptor = ModuleDescriptor.newModule(getName()).build();
        }
        return descriptor;
    }

    public ModuleLayer getLayer() {
        return isNamed() ? ModuleLayer.boot() : null;
    }

    public boolean isExported(String packageName) {
        return !isNamed()
                || packageName.equals("sun.misc")
                || packageName.equals("sun.reflect")
                || !(packageName.startsWith("sun.") || packageName.contains(".internal"));
    }

    public boolean isExported(String packageName, Module other) {
        return Checks.notNull(other) == this || isExported(packageName);
    }

    public boolean isOpen(String packageName) {
        return !isNamed();
    }

    public boolean isOpen(String packageName, Module other) {
        return Checks.notNull(other) == this || isOpen(packageName);
    }

    public boolean canRead(Module other) {
        Checks.notNull(other);
        return true;
    }

    public boolean canUse(Class<?> service) {
        Checks.notNull(service);
        return true;
    }

    public Module addReads(Module other) {
        return this;
    }

    public Module addUses(Class<?> service) {
        return this;
    }

    public Module addExports(String packageName, Module other) {
        return this;
    }

    public Module addOpens(String packageName, Module other) {
        return this;
    }

    public InputStream getResourceAsStream(String name) throws IOException {
        String path = name.startsWith("/") ? name.substring(1) : name;
        return isNamed() ? BootLoader.findResourceAsStream(getName(), path) : loader.getResourceAsStream(path);
    }

    @Override
    public <T extends Annotation> T getAnnotation(Class<T> type) {
        Checks.notNull(type);
        return null;
    }

    @Override
    public Annotation[] getAnnotations() {
        return new Annotation[0];
    }

    @Override
    public Annotation[] getDeclaredAnnotations() {
        return new Annotation[0];
    }

    @Override
    public String toString() {
        return isNamed() ? "module " + getName() : "unnamed module @" + Integer.toHexString(hashCode());
    }
}
