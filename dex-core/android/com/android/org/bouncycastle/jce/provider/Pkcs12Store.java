package com.android.org.bouncycastle.jce.provider;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.security.Key;
import java.security.KeyStoreException;
import java.security.PrivateKey;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import javax.security.auth.x500.X500Principal;
import jdk.internal.crypto.Bytes;
import jdk.internal.crypto.Der;
import jdk.internal.crypto.Hash;

/**
 * A store of PKCS #12. As on Android, the store's password protects its keys too, so the one that is given for a key
 * does not matter; and an alias keeps its case, but matches in any.
 */
final class Pkcs12Store extends MemoryStore {
    private static final int SALT_LENGTH = 20;
    private static final int ROUNDS = 10_000;

    @Override
    String spelling(String alias) {
        for (String known : items.keySet()) {
            if (known.equalsIgnoreCase(alias)) {
                return known;
            }
        }
        return alias;
    }

    @Override
    public Key engineGetKey(String alias, char[] ignored) {
        return engineIsKeyEntry(alias) ? (Key) find(alias).content : null;
    }

    @Override
    public void engineSetKeyEntry(String alias, Key key, char[] ignored, Certificate[] chain)
            throws KeyStoreException {
        if (!(key instanceof PrivateKey)) {
            throw new KeyStoreException("PKCS12 does not support non-PrivateKeys");
        }
        checkChain(key, chain);
        put(alias, key, chain);
    }

    @Override
    public void engineSetKeyEntry(String alias, byte[] protectedKey, Certificate[] chain) {
        throw new RuntimeException("operation not supported");
    }

    @Override
    public boolean engineProbe(InputStream stream) throws IOException {
        return stream.read() == Der.SEQUENCE;
    }

    @Override
    public void engineLoad(InputStream stream, char[] password) throws IOException {
        items.clear();
        if (stream == null) {
            return;
        }
        List<Pkcs12Reader.Bag> certificates = new ArrayList<>();
        List<Pkcs12Reader.Bag> keys = new ArrayList<>();
        for (Pkcs12Reader.Bag bag : new Pkcs12Reader(stream.readAllBytes(), password).bags) {
            (bag.content instanceof Key ? keys : certificates).add(bag);
        }
        for (Pkcs12Reader.Bag certificate : certificates) {
            if (certificate.name != null) {
                put(certificate.name, certificate.content, null);
            }
        }
        for (Pkcs12Reader.Bag key : keys) {
            put(aliasOf(key), key.content, chainOf(key, certificates));
        }
    }

    private static String aliasOf(Pkcs12Reader.Bag key) {
        if (key.name != null) {
            return key.name;
        }
        return key.keyId == null ? "unmarked" : HexFormat.of().formatHex(key.keyId);
    }

    /** The certificate that has the key's number or name, and then each issuer in turn. */
    private static Certificate[] chainOf(Pkcs12Reader.Bag key, List<Pkcs12Reader.Bag> certificates) {
        List<X509Certificate> chain = new ArrayList<>();
        for (Pkcs12Reader.Bag bag : certificates) {
            boolean isOwn = key.keyId != null
                    ? Arrays.equals(key.keyId, bag.keyId) : key.name == null || key.name.equals(bag.name);
            if (isOwn && chain.isEmpty()) {
                chain.add((X509Certificate) bag.content);
            }
        }
        for (int i = 0; i < chain.size(); i++) {
            X509Certificate issuer = issuerOf(chain.get(i), certificates);
            if (issuer != null && !chain.contains(issuer)) {
                chain.add(issuer);
            }
        }
        return chain.toArray(new Certificate[0]);
    }

    private static X509Certificate issuerOf(X509Certificate certificate, List<Pkcs12Reader.Bag> certificates) {
        X500Principal name = certificate.getIssuerX500Principal();
        if (name.equals(certificate.getSubjectX500Principal())) {
            return null;
        }
        for (Pkcs12Reader.Bag bag : certificates) {
            X509Certificate candidate = (X509Certificate) bag.content;
            if (candidate.getSubjectX500Principal().equals(name)) {
                return candidate;
            }
        }
        return null;
    }

    /** Keys are encrypted with triple DES, and certificates not at all. */
    @Override
    public void engineStore(OutputStream stream, char[] password) throws IOException, CertificateException {
        byte[] secret = encode(password);
        ByteArrayOutputStream bags = new ByteArrayOutputStream();
        for (Map.Entry<String, Item> entry : items.entrySet()) {
            writeBags(bags, entry.getKey(), entry.getValue(), secret);
        }
        byte[] safes = Der.sequence(data(Der.sequence(bags.toByteArray())));
        byte[] salt = Bytes.random(SALT_LENGTH, null);
        byte[] mac = mac(Hash.SHA1, secret, salt, ROUNDS, Hash.SHA1.size, safes);
        byte[] digest = Der.sequence(Hash.SHA1.identifier(), Der.octets(mac));
        byte[] check = password == null ? Bytes.EMPTY : Der.sequence(digest, Der.octets(salt), Der.integer(ROUNDS));
        stream.write(Der.sequence(Der.integer(3), data(safes), check));
    }

    private static void writeBags(ByteArrayOutputStream bags, String alias, Item item, byte[] password)
            throws IOException, CertificateException {
        byte[] name = alias.getBytes(StandardCharsets.UTF_16BE);
        byte[] attributes = attribute(Pkcs12Reader.FRIENDLY_NAME, Der.value(Der.BMP_STRING, name));
        if (!(item.content instanceof Key key)) {
            bags.writeBytes(certificateBag(item.certificate(), attributes));
            return;
        }
        attributes = Bytes.join(attributes, attribute(Pkcs12Reader.LOCAL_KEY_ID, Der.octets(Hash.SHA1.of(name))));
        bags.writeBytes(bag(Pkcs12Reader.ENCRYPTED_KEY, encrypt(key, password), attributes));
        for (int i = 0; item.chain != null && i < item.chain.length; i++) {
            bags.writeBytes(certificateBag(item.chain[i], i == 0 ? attributes : Bytes.EMPTY));
        }
    }

    private static byte[] encrypt(Key key, byte[] password) throws IOException {
        PasswordCipher cipher = PasswordCipher.DEFAULT;
        byte[] salt = Bytes.random(SALT_LENGTH, null);
        byte[] parameters = Der.sequence(Der.octets(salt), Der.integer(ROUNDS));
        byte[] encrypted = cipher.run(true, password, salt, ROUNDS, key.getEncoded());
        return Der.sequence(Der.sequence(Der.oid(cipher.scheme.oid), parameters), Der.octets(encrypted));
    }

    private static byte[] certificateBag(Certificate certificate, byte[] attributes) throws CertificateException {
        byte[] encoded = Der.value(Der.FIELD, Der.octets(certificate.getEncoded()));
        return bag(Pkcs12Reader.CERTIFICATE, Der.sequence(Der.oid(Pkcs12Reader.X509), encoded), attributes);
    }

    private static byte[] bag(String type, byte[] value, byte[] attributes) {
        return Der.sequence(Der.oid(type), Der.value(Der.FIELD, value), Der.value(Der.SET, attributes));
    }

    private static byte[] attribute(String type, byte[] value) {
        return Der.sequence(Der.oid(type), Der.value(Der.SET, value));
    }

    private static byte[] data(byte[] content) {
        return Der.sequence(Der.oid(Pkcs12Reader.DATA), Der.value(Der.FIELD, Der.octets(content)));
    }
}
