package com.android.org.conscrypt;

import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.charset.StandardCharsets;
import java.security.cert.CRL;
import java.security.cert.CRLException;
import java.security.cert.CertPath;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactorySpi;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import jdk.internal.crypto.Der;

/**
 * Reads certificates with the JDK's parser. As on Android, one certificate can be asked of a PKCS #7 block, such as an
 * APK's {@code CERT.RSA}, and a series of certificates ends quietly at whatever is not one.
 */
final class OpenSSLX509CertificateFactory extends CertificateFactorySpi {
    private static final String PEM_PKCS7 = "-----BEGIN PKCS7";

    private final CertificateFactorySpi jdk = new sun.security.provider.X509Factory();

    /** Leaves the stream where it was. */
    private static boolean isAtPkcs7(PushbackInputStream input) throws CertificateException {
        byte[] start;
        try {
            start = input.readNBytes(PEM_PKCS7.length());
            input.unread(start);
        } catch (IOException e) {
            throw new CertificateException(e);
        }
        if (start.length < PEM_PKCS7.length() || start[0] != Der.SEQUENCE) {
            return new String(start, StandardCharsets.ISO_8859_1).equals(PEM_PKCS7);
        }
        // A certificate starts with a sequence inside its sequence, and a block with an OID.
        int lengthSize = Math.max(0, (start[1] & 0xff) - 0x80);
        return lengthSize <= 4 && start[2 + lengthSize] == Der.OID;
    }

    private static PushbackInputStream peekable(InputStream input) throws CertificateException {
        if (input == null) {
            throw new CertificateException("inStream == null");
        }
        return new PushbackInputStream(input, PEM_PKCS7.length());
    }

    private static Certificate wrap(Certificate certificate) {
        return new OpenSSLX509Certificate((X509Certificate) certificate);
    }

    @Override
    public Certificate engineGenerateCertificate(InputStream stream) throws CertificateException {
        PushbackInputStream input = peekable(stream);
        if (!isAtPkcs7(input)) {
            return wrap(jdk.engineGenerateCertificate(input));
        }
        Iterator<? extends Certificate> all = jdk.engineGenerateCertificates(input).iterator();
        return all.hasNext() ? wrap(all.next()) : null;
    }

    @Override
    public Collection<? extends Certificate> engineGenerateCertificates(InputStream stream)
            throws CertificateException {
        PushbackInputStream input = peekable(stream);
        List<Certificate> certificates = new ArrayList<>();
        if (isAtPkcs7(input)) {
            for (Certificate certificate : jdk.engineGenerateCertificates(input)) {
                certificates.add(wrap(certificate));
            }
            return certificates;
        }
        while (true) {
            try {
                certificates.add(wrap(jdk.engineGenerateCertificate(input)));
            } catch (CertificateException noMore) {
                return certificates;
            }
        }
    }

    @Override
    public CRL engineGenerateCRL(InputStream input) throws CRLException {
        return jdk.engineGenerateCRL(input);
    }

    @Override
    public Collection<? extends CRL> engineGenerateCRLs(InputStream input) throws CRLException {
        return input == null ? List.of() : jdk.engineGenerateCRLs(input);
    }

    @Override
    public Iterator<String> engineGetCertPathEncodings() {
        return jdk.engineGetCertPathEncodings();
    }

    @Override
    public CertPath engineGenerateCertPath(InputStream input) throws CertificateException {
        return jdk.engineGenerateCertPath(input);
    }

    @Override
    public CertPath engineGenerateCertPath(InputStream input, String encoding) throws CertificateException {
        return jdk.engineGenerateCertPath(input, encoding);
    }

    @Override
    public CertPath engineGenerateCertPath(List<? extends Certificate> certificates) throws CertificateException {
        return jdk.engineGenerateCertPath(certificates);
    }
}
