import java.io.*;
import java.security.*;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.*;

final class Stores {
    static final char[] PASSWORD = "secret".toCharArray();

    static void run() throws Exception {
        Show.show("default type", KeyStore::getDefaultType);
        char[] sesame = "open sesame".toCharArray();
        Show.show("BKS", () -> load("BKS", Samples.open(Samples.BKS), sesame).getKey("secret", sesame).getEncoded());
        Show.show("wrong password", () -> load("BKS", Samples.open(Samples.BKS), PASSWORD));
        Show.show("unchecked", () -> load("BKS", Samples.open(Samples.BKS), null).getKey("secret", PASSWORD));
        Show.show("truncated", () -> load("BKS", Samples.open(Samples.BKS.substring(0, 80)), sesame));
        Show.show("version 1", () -> describe(load("BKS", Samples.open(Samples.BKS_1), PASSWORD)));
        Show.show("UBER", () -> describe(load("UBER", Samples.open(Samples.UBER), PASSWORD)));
        Show.show("BER", () -> describe(load("PKCS12", Samples.open(Samples.PKCS12_BER), PASSWORD)));
        Show.show("wrong password", () -> load("PKCS12", Samples.open(Samples.PKCS12_AES), sesame));

        KeyStore source = load("PKCS12", Samples.open(Samples.PKCS12_AES), PASSWORD);
        for (String type : new String[] {"BKS", "PKCS12"}) {
            KeyStore copy = load(type, null, null);
            copy.setKeyEntry("Copy", source.getKey("client", null), PASSWORD, source.getCertificateChain("client"));
            ByteArrayOutputStream file = new ByteArrayOutputStream();
            copy.store(file, PASSWORD);
            Show.show("copy", () -> describe(load(type, new ByteArrayInputStream(file.toByteArray()), PASSWORD)));
        }

        CertificateFactory factory = CertificateFactory.getInstance("X.509");
        X509Certificate certificate = (X509Certificate) factory.generateCertificate(Samples.open(Samples.PKCS7));
        certificate.verify(certificate.getPublicKey());
        Show.show("subject", () -> certificate.getSubjectDN().getClass().getName());
        InputStream withJunk = new SequenceInputStream(
                new ByteArrayInputStream(certificate.getEncoded()), new ByteArrayInputStream(new byte[9]));
        Show.show("with junk", () -> factory.generateCertificates(withJunk).size());

        javax.security.cert.X509Certificate old = javax.security.cert.X509Certificate.getInstance(certificate.getEncoded());
        old.verify(certificate.getPublicKey());
        Show.show("old interface", () -> old.getPublicKey().equals(certificate.getPublicKey()) + " " + old.getVersion());
        Show.show("no certificate", () -> javax.security.cert.X509Certificate.getInstance(new ByteArrayInputStream(new byte[9])));
    }

    static KeyStore load(String type, InputStream file, char[] password) throws Exception {
        KeyStore store = KeyStore.getInstance(type);
        store.load(file, password);
        return store;
    }

    static String describe(KeyStore store) throws Exception {
        String alias = store.aliases().nextElement();
        Key key = store.getKey(alias, PASSWORD);
        return store.size() + " " + alias + " " + Arrays.hashCode(store.getCertificate(alias).getEncoded()) + " "
                + (key == null ? null : Arrays.hashCode(key.getEncoded()));
    }
}

//> default type: BKS
//> BKS: 30313233343536373839616263646566
//> wrong password: IOException
//> unchecked: UnrecoverableKeyException
//> truncated: EOFException
//> version 1: 1 Trusted -1227037193 null
//> UBER: 1 Client -1227037193 1583095323
//> BER: 1 Client -1227037193 1583095323
//> wrong password: IOException
//> copy: 1 Copy -1227037193 1583095323
//> copy: 1 Copy -1227037193 1583095323
//> subject: javax.security.auth.x500.X500Principal
//> with junk: 1
//> old interface: true 2
//> no certificate: CertificateException
