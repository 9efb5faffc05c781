package sun.security.jca;

/** A signed jar is checked with the installed providers. The JDK would keep only its own, and so have none. */
final class ProvidersPatch {
    private ProvidersPatch() {}

    public static Object startJarVerification() {
        return Providers.beginThreadProviderList(Providers.getProviderList());
    }
}
