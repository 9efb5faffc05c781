package sun.security.jca;

import com.android.org.bouncycastle.jce.provider.BouncyCastleProvider;
import com.android.org.conscrypt.JSSEProvider;
import com.android.org.conscrypt.OpenSSLProvider;
import java.security.Provider;
import sun.security.provider.CertPathProvider;

/** Makes Android's providers directly. The JDK would first make all of its own, to see whether one has the name. */
final class ProviderConfigPatch {
    private ProviderConfigPatch() {}

    public static Provider doLoadProvider(ProviderConfig self) {
        return switch (get_provName(self)) {
            case "com.android.org.conscrypt.OpenSSLProvider" -> new OpenSSLProvider();
            case "sun.security.provider.CertPathProvider" -> new CertPathProvider();
            case "com.android.org.bouncycastle.jce.provider.BouncyCastleProvider" -> new BouncyCastleProvider();
            case "com.android.org.conscrypt.JSSEProvider" -> new JSSEProvider();
            default -> call_doLoadProvider(self);
        };
    }

    private static native Provider call_doLoadProvider(ProviderConfig self);

    private static native String get_provName(ProviderConfig self);
}
