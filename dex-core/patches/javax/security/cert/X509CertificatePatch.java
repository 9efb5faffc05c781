package javax.security.cert;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.security.cert.CertificateFactory;

/** The JDK has dropped the class behind {@code getInstance}, with which many apps read their own signature. */
@SuppressWarnings("removal")
final class X509CertificatePatch {
    private X509CertificatePatch() {}

    /** The input is a stream or an array. */
    public static X509Certificate getInst(Object input) throws CertificateException {
        InputStream stream = input instanceof byte[] bytes ? new ByteArrayInputStream(bytes) : (InputStream) input;
        try {
            CertificateFactory factory = CertificateFactory.getInstance("X.509");
            return new WrappedCertificate((java.security.cert.X509Certificate) factory.generateCertificate(stream));
        } catch (java.security.cert.CertificateException e) {
            throw new CertificateException(e.getMessage());
        }
    }
}
