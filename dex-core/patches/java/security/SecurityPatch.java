package java.security;

import com.android.org.bouncycastle.jce.provider.BouncyCastleProvider;
import java.util.Properties;

/** The security properties are Android's, and the JDK's file of them is not read. */
final class SecurityPatch {
    private SecurityPatch() {}

    public static void initialize() {
        Properties properties = new Properties();
        properties.put("security.provider.1", "com.android.org.conscrypt.OpenSSLProvider");
        properties.put("security.provider.2", "sun.security.provider.CertPathProvider");
        properties.put("security.provider.3", "com.android.org.bouncycastle.jce.provider.BouncyCastleProvider");
        properties.put("security.provider.4", "com.android.org.conscrypt.JSSEProvider");
        properties.put("keystore.type", "BKS");
        properties.put("securerandom.strongAlgorithms", "SHA1PRNG:AndroidOpenSSL");
        properties.put("ssl.KeyManagerFactory.algorithm", "PKIX");
        properties.put("ssl.TrustManagerFactory.algorithm", "PKIX");
        properties.put("jdk.certpath.disabledAlgorithms",
                "MD2, MD4, RSA keySize < 1024, DSA keySize < 1024, EC keySize < 160");
        // These two are for the JDK's own providers, which would otherwise seed themselves slowly and not read JKS.
        properties.put("securerandom.source", "file:/dev/urandom");
        properties.put("keystore.type.compat", "true");
        set_props(properties);
    }

    public static int insertProviderAt(Provider provider, int position) {
        int place = call_insertProviderAt(provider, position);
        if (place < 0 && Security.getProvider(provider.getName()) instanceof BouncyCastleProvider installed) {
            installed.noteRival(provider);
        }
        return place;
    }

    private static native int call_insertProviderAt(Provider provider, int position);

    private static native void set_props(Properties properties);
}
