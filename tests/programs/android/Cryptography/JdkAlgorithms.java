import java.security.*;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/** What only the JDK has is hidden from DEX, but not from the JDK's own code. */
final class JdkAlgorithms {
    static void run() throws Exception {
        Show.show("SHA-3", () -> MessageDigest.getInstance("SHA3-256")); //> SHA-3: NoSuchAlgorithmException
        Show.show("SUN", () -> Security.getProvider("SUN")); //> SUN: null
        Show.show("Ed25519", () -> Signature.getInstance("Ed25519")); //> Ed25519: NoSuchAlgorithmException
        Certificate signed = CertificateFactory.getInstance("X.509").generateCertificate(Samples.open(Samples.ED25519));
        signed.verify(signed.getPublicKey());

        TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        trust.init(Stores.load("BKS", Samples.open(Samples.BKS_1), null));
        Show.show("trust managers", () -> trust.getTrustManagers().length); //> trust managers: 1
        Show.show("TLS", () -> SSLContext.getInstance("TLS").getProtocol()); //> TLS: TLS

        Provider own = new Provider("BC", "9", "a program's own") {};
        own.put("MessageDigest.Length", Length.class.getName());
        Show.show("second BC", () -> Security.addProvider(own)); //> second BC: -1
        Show.show("its digest", () -> MessageDigest.getInstance("Length", "BC").digest(new byte[7])); //> its digest: 07
    }

    public static final class Length extends MessageDigestSpi {
        private byte length;

        @Override
        protected void engineUpdate(byte input) {
            length++;
        }

        @Override
        protected void engineUpdate(byte[] input, int offset, int count) {
            length += count;
        }

        @Override
        protected byte[] engineDigest() {
            return new byte[] {length};
        }

        @Override
        protected void engineReset() {
            length = 0;
        }
    }
}
