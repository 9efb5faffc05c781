package jdk.internal.crypto;

import java.security.Provider;
import java.security.ProviderException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;

/**
 * The JDK's own providers, which are not installed. They are there for the JDK's code and for applications made for
 * a JVM, which may name them or want an algorithm that Android lacks. Code from a DEX file does not find them.
 */
public final class JdkProviders {
    /** In the order in which the JDK installs them. Any others are found by {@code ServiceLoader}. */
    private static final List<String> MAIN = List.of("SUN", "SunRsaSign", "SunEC", "SunJSSE", "SunJCE");

    private static final Map<String, Provider> LOADED = new HashMap<>();
    private static List<Provider> others;

    private JdkProviders() {}

    /** One of the main providers; null if this JDK was built without it. */
    private static synchronized Provider main(String name) {
        if (!LOADED.containsKey(name)) {
            // A provider that is being made may ask for an algorithm, and must not be made again for that.
            LOADED.put(name, null);
            LOADED.put(name, load(name));
        }
        return LOADED.get(name);
    }

    private static Provider load(String name) {
        return switch (name) {
            case "SUN" -> new sun.security.provider.Sun();
            case "SunRsaSign" -> new sun.security.rsa.SunRsaSign();
            case "SunJSSE" -> new sun.security.ssl.SunJSSE();
            case "SunJCE" -> new com.sun.crypto.provider.SunJCE();
            default -> loadSunEc();
        };
    }

    /** Before JDK 22 it is not in {@code java.base}. */
    private static Provider loadSunEc() {
        try {
            return (Provider) Class.forName("sun.security.ec.SunEC").getConstructor().newInstance();
        } catch (ClassNotFoundException e) {
            return null;
        } catch (ReflectiveOperationException e) {
            throw new ProviderException("cannot make the JDK's provider SunEC", e);
        }
    }

    private static synchronized List<Provider> others() {
        if (others == null) {
            others = List.of();
            List<Provider> found = new ArrayList<>();
            for (Provider provider : ServiceLoader.load(Provider.class, ClassLoader.getSystemClassLoader())) {
                if (provider.getClass().getClassLoader() == Object.class.getClassLoader()) {
                    found.add(provider);
                }
            }
            others = found;
        }
        return others;
    }

    /** The main provider of this name, if the caller may have it; otherwise null. */
    public static Provider forCaller(String name) {
        return name != null && MAIN.contains(name) && !Natives.isCalledByDex() ? main(name) : null;
    }

    /** The first service of this name, if the caller may have it; otherwise null. */
    public static Provider.Service serviceForCaller(String type, String algorithm) {
        if (Natives.isCalledByDex()) {
            return null;
        }
        for (String name : MAIN) {
            Provider.Service service = service(name, type, algorithm);
            if (service != null) {
                return service;
            }
        }
        for (Provider provider : others()) {
            Provider.Service service = provider.getService(type, algorithm);
            if (service != null) {
                return service;
            }
        }
        return null;
    }

    /** A service of one of the main providers, for any caller; null if there is none. */
    public static Provider.Service service(String name, String type, String algorithm) {
        Provider provider = main(name);
        return provider == null ? null : provider.getService(type, algorithm);
    }
}
