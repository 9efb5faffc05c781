package com.android.org.conscrypt;

import java.security.Provider;
import jdk.internal.crypto.JdkProviders;

/** The last of Android's providers. It lists no service, but passes on those of the JDK that a caller may have. */
public final class JSSEProvider extends Provider {
    private static final long serialVersionUID = 1;

    public JSSEProvider() {
        super("HarmonyJSSE", "1.0", "Harmony JSSE Provider");
    }

    @Override
    public Service getService(String type, String algorithm) {
        return switch (type) {
            // There are no sockets, but programs make these while they set up a client.
            case "SSLContext" -> JdkProviders.service("SunJSSE", type, algorithm);
            case "KeyManagerFactory", "TrustManagerFactory" ->
                    JdkProviders.service("SunJSSE", type, algorithm.equalsIgnoreCase("X509") ? "PKIX" : algorithm);
            default -> JdkProviders.serviceForCaller(type, algorithm);
        };
    }
}
