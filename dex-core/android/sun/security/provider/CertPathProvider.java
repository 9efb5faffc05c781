package sun.security.provider;

import java.security.cert.CertPathBuilderException;
import jdk.internal.crypto.TableProvider;

/** The second of Android's providers. There as here, its algorithms are OpenJDK's. */
public final class CertPathProvider extends TableProvider {
    private static final long serialVersionUID = 1;

    public CertPathProvider() {
        super("CertPathProvider", "1.0", "Provider of CertPathBuilder and CertPathVerifier");
        add("CertPathBuilder", "PKIX");
        add("CertPathValidator", "PKIX");
    }

    @Override
    protected Object create(String type, String algorithm, Object parameter) throws CertPathBuilderException {
        if (type.equals("CertPathBuilder")) {
            return new sun.security.provider.certpath.SunCertPathBuilder();
        }
        return new sun.security.provider.certpath.PKIXCertPathValidator();
    }
}
