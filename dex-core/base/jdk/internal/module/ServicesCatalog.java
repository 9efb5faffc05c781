package jdk.internal.module;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;

/** The providers that the JDK's modules declare, read from the image when {@code ServiceLoader} first asks. */
public final class ServicesCatalog {
    public static final ServicesCatalog BOOT = new ServicesCatalog();

    private final HashMap<String, List<ServiceProvider>> known = new HashMap<>();

    private ServicesCatalog() {}

    /** Only the boot loader has modules that declare providers. */
    public static ServicesCatalog getServicesCatalogOrNull(ClassLoader loader) {
        return null;
    }

    public synchronized List<ServiceProvider> findServices(String service) {
        List<ServiceProvider> providers = known.get(service);
        if (providers == null) {
            providers = new ArrayList<>();
            for (String name : providerNames(service)) {
                providers.add(new ServiceProvider(name));
            }
            known.put(service, providers);
        }
        return providers;
    }

    private static native String[] providerNames(String service);

    /** One provider class. */
    public static final class ServiceProvider {
        private final String name;

        ServiceProvider(String name) {
            this.name = name;
        }

        public Module module() {
            return Object.class.getModule();
        }

        public String providerName() {
            return name;
        }
    }
}
