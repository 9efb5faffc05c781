package sun.security.jca;

import java.security.Provider;
import jdk.internal.crypto.JdkProviders;

/** The JDK's providers are in no list, but some callers may have them by name. */
final class ProviderListPatch {
    private ProviderListPatch() {}

    public static Provider getProvider(ProviderList self, String name) {
        Provider listed = call_getProvider(self, name);
        return listed != null ? listed : JdkProviders.forCaller(name);
    }

    public static ProviderList remove(ProviderList list, String name) {
        return list.getIndex(name) < 0 ? list : call_remove(list, name);
    }

    private static native Provider call_getProvider(ProviderList self, String name);

    private static native ProviderList call_remove(ProviderList list, String name);
}
