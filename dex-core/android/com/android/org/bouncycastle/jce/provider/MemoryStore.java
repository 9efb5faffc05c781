package com.android.org.bouncycastle.jce.provider;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.Key;
import java.security.KeyFactory;
import java.security.KeyStoreException;
import java.security.KeyStoreSpi;
import java.security.PrivateKey;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.security.spec.X509EncodedKeySpec;
import java.util.Date;
import java.util.Enumeration;
import java.util.Hashtable;
import java.util.Map;
import jdk.internal.crypto.Der;
import jdk.internal.crypto.Hash;
import jdk.internal.crypto.Hmac;

/** The entries of a key store, apart from its format. */
abstract class MemoryStore extends KeyStoreSpi {
    /** A trusted certificate, or a key with its chain. */
    static final class Item {
        final Date date;
        /** A {@code Certificate}, a {@code Key}, or a key in some protected form. */
        final Object content;
        /** Null if there is none. */
        final Certificate[] chain;

        Item(Date date, Object content, Certificate[] chain) {
            this.date = date;
            this.content = content;
            this.chain = chain == null || chain.length == 0 ? null : chain.clone();
        }

        Certificate certificate() {
            if (content instanceof Certificate trusted) {
                return trusted;
            }
            return chain == null ? null : chain[0];
        }
    }

    /** Android has no limit, so one damaged byte can keep it hashing for an hour. */
    private static final BigInteger MOST_ROUNDS = BigInteger.valueOf(5_000_000);

    /** A {@code Hashtable}, since programs take the first alias, and must get the one that they get on Android. */
    final Hashtable<String, Item> items = new Hashtable<>();

    /** The spelling under which an alias is, or would be, in the table. */
    String spelling(String alias) {
        return alias;
    }

    final Item find(String alias) {
        return items.get(spelling(alias));
    }

    final void put(String alias, Object content, Certificate[] chain) {
        items.put(spelling(alias), new Item(new Date(), content, chain));
    }

    /** A password as PKCS #12 encodes it, which all these formats follow. */
    static byte[] encode(char[] password) {
        return PasswordCipher.DEFAULT.scheme.encode(password);
    }

    /** Checks the count that a file gives for stretching its password. */
    static int rounds(BigInteger count) throws IOException {
        if (count.compareTo(MOST_ROUNDS) > 0) {
            throw new IOException("the key store asks for " + count + " rounds of hashing, and the limit is " + MOST_ROUNDS);
        }
        return count.intValue();
    }

    static byte[] mac(Hash hash, byte[] password, byte[] salt, int rounds, int keyLength, byte[] data) {
        Hmac mac = new Hmac(hash);
        mac.setKey(Derivations.pkcs12(hash, Derivations.FOR_MAC, password, salt, rounds, keyLength));
        mac.engineUpdate(data, 0, data.length);
        return mac.engineDoFinal();
    }

    static Certificate decodeCertificate(String type, byte[] encoded) throws IOException {
        try {
            return CertificateFactory.getInstance(type).generateCertificate(new ByteArrayInputStream(encoded));
        } catch (CertificateException e) {
            throw new IOException(e);
        }
    }

    /** Reads PKCS #8, or X.509 for a public key. The factory is found by the OID inside. */
    static Key decodeKey(boolean isPrivate, byte[] encoded) throws IOException {
        Der info = new Der(encoded).readSequence();
        if (isPrivate) {
            info.readInteger();
        }
        try {
            KeyFactory factory = KeyFactory.getInstance(info.readSequence().readOid());
            if (isPrivate) {
                return factory.generatePrivate(new PKCS8EncodedKeySpec(encoded));
            }
            return factory.generatePublic(new X509EncodedKeySpec(encoded));
        } catch (GeneralSecurityException e) {
            throw new IOException("Exception creating key: " + e, e);
        }
    }

    static void checkChain(Key key, Certificate[] chain) throws KeyStoreException {
        if (key instanceof PrivateKey && chain == null) {
            throw new KeyStoreException("no certificate chain for private key");
        }
    }

    @Override
    public final Enumeration<String> engineAliases() {
        return items.keys();
    }

    @Override
    public final boolean engineContainsAlias(String alias) {
        return find(alias) != null;
    }

    @Override
    public final int engineSize() {
        return items.size();
    }

    @Override
    public final void engineDeleteEntry(String alias) {
        items.remove(spelling(alias));
    }

    @Override
    public final boolean engineIsCertificateEntry(String alias) {
        Item item = find(alias);
        return item != null && item.content instanceof Certificate;
    }

    @Override
    public final boolean engineIsKeyEntry(String alias) {
        return engineContainsAlias(alias) && !engineIsCertificateEntry(alias);
    }

    @Override
    public final Date engineGetCreationDate(String alias) {
        Item item = find(alias);
        return item == null ? null : new Date(item.date.getTime());
    }

    @Override
    public final Certificate engineGetCertificate(String alias) {
        Item item = find(alias);
        return item == null ? null : item.certificate();
    }

    @Override
    public final Certificate[] engineGetCertificateChain(String alias) {
        Item item = find(alias);
        return item == null || item.chain == null ? null : item.chain.clone();
    }

    @Override
    public final String engineGetCertificateAlias(Certificate certificate) {
        for (Map.Entry<String, Item> entry : items.entrySet()) {
            if (certificate.equals(entry.getValue().certificate())) {
                return entry.getKey();
            }
        }
        return null;
    }

    @Override
    public final void engineSetCertificateEntry(String alias, Certificate certificate) throws KeyStoreException {
        if (engineIsKeyEntry(alias)) {
            throw new KeyStoreException("key store already has a key entry with alias " + alias);
        }
        put(alias, certificate, null);
    }
}
