package jdk.internal.loader;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.net.URL;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.concurrent.ConcurrentHashMap;
import jdk.internal.module.ServicesCatalog;

/** The classes and resources of the class library, which all belong to the boot loader. */
public final class BootLoader {
    private static ConcurrentHashMap<Object, Object> values;

    private BootLoader() {}

    public static Module getUnnamedModule() {
        return Object.class.getModule();
    }

    public static ServicesCatalog getServicesCatalog() {
        return ServicesCatalog.BOOT;
    }

    public static synchronized ConcurrentHashMap<?, ?> getClassLoaderValueMap() {
        if (values == null) {
            values = new ConcurrentHashMap<>();
        }
        return values;
    }

    public static boolean hasClassPath() {
        return false;
    }

    /** The natives of the JDK's libraries are built in. */
    public static void loadLibrary(String name) {}

    public static Class<?> loadClassOrNull(String name) {
        try {
            return Class.forName(name, false, null);
        } catch (ClassNotFoundException missing) {
            return null;
        }
    }

    public static InputStream findResourceAsStream(String module, String name) {
        byte[] bytes = readResource(name);
        return bytes == null ? null : new ByteArrayInputStream(bytes);
    }

    public static URL findResource(String name) {
        return readResource(name) == null ? null : ImageConnection.urlOf(name);
    }

    public static Enumeration<URL> findResources(String name) {
        URL url = findResource(name);
        return url == null ? Collections.emptyEnumeration() : Collections.enumeration(List.of(url));
    }

    /** A resource of any of the JDK's modules, or null. */
    public static native byte[] readResource(String name);
}
