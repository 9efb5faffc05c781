package com.android.org.bouncycastle.jce.provider;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import jdk.internal.crypto.BlockCipher;
import jdk.internal.crypto.Bytes;
import jdk.internal.crypto.Der;
import jdk.internal.crypto.Hash;

/** Opens a file of RFC 7292, and gives its keys and certificates as they are stored. */
final class Pkcs12Reader {
    static final String DATA = "1.2.840.113549.1.7.1";
    static final String PLAIN_KEY = "1.2.840.113549.1.12.10.1.1";
    static final String ENCRYPTED_KEY = "1.2.840.113549.1.12.10.1.2";
    static final String CERTIFICATE = "1.2.840.113549.1.12.10.1.3";
    static final String X509 = "1.2.840.113549.1.9.22.1";
    static final String FRIENDLY_NAME = "1.2.840.113549.1.9.20";
    static final String LOCAL_KEY_ID = "1.2.840.113549.1.9.21";
    private static final String TRIPLE_DES_CBC = "1.2.840.113549.3.7";
    /** The tag of an implicit field [0] that is in one piece. */
    private static final int PRIMITIVE_FIELD = 0x80;

    /** A key or a certificate. Its name, and the number that pairs it with another, are null if it lacks them. */
    static final class Bag {
        Object content;
        String name;
        byte[] keyId;
    }

    final List<Bag> bags = new ArrayList<>();
    private final char[] password;
    private byte[] encodedPassword;

    Pkcs12Reader(byte[] file, char[] password) throws IOException {
        this.password = password;
        encodedPassword = MemoryStore.encode(password);
        Der whole;
        try {
            whole = Ber.open(file).readSequence();
            whole.readInteger();
        } catch (IOException e) {
            throw new IOException("stream does not represent a PKCS12 key store", e);
        }
        Der wrapper = whole.readSequence();
        wrapper.expectOid(DATA);
        byte[] safes = wrapper.read(Der.FIELD).readOctets();
        if (whole.isAt(Der.SEQUENCE)) {
            checkMac(whole.readSequence(), safes);
        }
        for (Der list = Ber.open(safes).readSequence(); list.isAt(Der.SEQUENCE);) {
            Der bagList = Ber.open(openSafe(list.readSequence())).readSequence();
            while (bagList.isAt(Der.SEQUENCE)) {
                readBag(bagList.readSequence());
            }
        }
    }

    private void checkMac(Der fields, byte[] safes) throws IOException {
        Objects.requireNonNull(password, "no password supplied when one expected");
        Der digest = fields.readSequence();
        String oid = digest.readSequence().readOid();
        Hash hash = Hash.named(oid);
        if (hash == null) {
            throw unsupported(oid);
        }
        byte[] stored = digest.readOctets();
        byte[] salt = fields.readOctets();
        int rounds = fields.isAt(Der.INTEGER) ? MemoryStore.rounds(fields.readInteger()) : 1;
        // Tools disagree on whether an empty password has its terminator.
        List<byte[]> encodings = password.length == 0 ? List.of(Bytes.EMPTY, new byte[2]) : List.of(encodedPassword);
        for (byte[] encoding : encodings) {
            if (MessageDigest.isEqual(stored, MemoryStore.mac(hash, encoding, salt, rounds, hash.size, safes))) {
                encodedPassword = encoding;
                return;
            }
        }
        throw new IOException("PKCS12 key store mac invalid - wrong password or corrupted file.");
    }

    private static IOException unsupported(String oid) {
        return new IOException("the PKCS12 key store uses the unsupported algorithm " + oid);
    }

    private byte[] openSafe(Der safe) throws IOException {
        if (safe.readOid().equals(DATA)) {
            return safe.read(Der.FIELD).readOctets();
        }
        Der envelope = safe.read(Der.FIELD).readSequence();
        envelope.readInteger();
        Der fields = envelope.readSequence();
        fields.expectOid(DATA);
        Der algorithm = fields.readSequence();
        if (fields.isAt(PRIMITIVE_FIELD)) {
            return decrypt(algorithm, fields.read(PRIMITIVE_FIELD).rest());
        }
        return decrypt(algorithm, Ber.joinOctets(fields.read(Der.FIELD)));
    }

    /** As on Android, other kinds of bag are passed over. */
    private void readBag(Der fields) throws IOException {
        String type = fields.readOid();
        Der value = fields.read(Der.FIELD);
        Bag bag = new Bag();
        switch (type) {
            case PLAIN_KEY -> bag.content = MemoryStore.decodeKey(true, value.rest());
            case ENCRYPTED_KEY -> {
                Der info = value.readSequence();
                bag.content = MemoryStore.decodeKey(true, decrypt(info.readSequence(), info.readOctets()));
            }
            case CERTIFICATE -> {
                Der typed = value.readSequence();
                typed.expectOid(X509);
                bag.content = MemoryStore.decodeCertificate("X.509", typed.read(Der.FIELD).readOctets());
            }
            default -> {
                return;
            }
        }
        if (fields.isAt(Der.SET)) {
            readAttributes(fields.read(Der.SET), bag);
        }
        bags.add(bag);
    }

    private static void readAttributes(Der attributes, Bag bag) throws IOException {
        while (attributes.isAt(Der.SEQUENCE)) {
            Der attribute = attributes.readSequence();
            String type = attribute.readOid();
            Der values = attribute.read(Der.SET);
            if (type.equals(FRIENDLY_NAME)) {
                bag.name = new String(values.read(Der.BMP_STRING).rest(), StandardCharsets.UTF_16BE);
            } else if (type.equals(LOCAL_KEY_ID)) {
                bag.keyId = values.readOctets();
            }
        }
    }

    private byte[] decrypt(Der algorithm, byte[] input) throws IOException {
        String oid = algorithm.readOid();
        Der parameters = algorithm.readSequence();
        if (oid.equals(PasswordParameters.Pbes2.OID)) {
            return decryptPbes2(parameters.readSequence(), parameters.readSequence(), input);
        }
        PasswordCipher cipher = PasswordCipher.withOid(oid);
        if (cipher == null) {
            throw unsupported(oid);
        }
        byte[] secret = cipher.scheme.kind == Scheme.Kind.PKCS12 ? encodedPassword : cipher.scheme.encode(password);
        return cipher.run(false, secret, parameters.readOctets(), MemoryStore.rounds(parameters.readInteger()), input);
    }

    private byte[] decryptPbes2(Der derivation, Der encryption, byte[] input) throws IOException {
        derivation.expectOid(Scheme.PBKDF2_OID);
        Der fields = derivation.readSequence();
        byte[] salt = fields.readOctets();
        int rounds = MemoryStore.rounds(fields.readInteger());
        if (fields.isAt(Der.INTEGER)) {
            fields.readInteger();
        }
        Hash hash = fields.isAt(Der.SEQUENCE) ? hashOfMac(fields.readSequence().readOid()) : Hash.SHA1;
        String oid = encryption.readOid();
        boolean isTripleDes = oid.equals(TRIPLE_DES_CBC);
        int keyLength = isTripleDes ? 24 : aesKeyLength(oid);
        byte[] secret = new String(password == null ? new char[0] : password).getBytes(StandardCharsets.UTF_8);
        byte[] key = Derivations.pbkdf2(hash, secret, salt, rounds, keyLength);
        BlockCipher cipher = isTripleDes ? BlockCipher.TRIPLE_DES : BlockCipher.AES;
        return PasswordCipher.run(cipher, false, new KeyAndIv(key, encryption.readOctets()), input);
    }

    private static Hash hashOfMac(String oid) throws IOException {
        for (Hash hash : Hash.values()) {
            if (hash.hmacOid().equals(oid)) {
                return hash;
            }
        }
        throw unsupported(oid);
    }

    private static int aesKeyLength(String oid) throws IOException {
        for (int length = 16; length <= 32; length += 8) {
            if (PasswordParameters.aesOid(length).equals(oid)) {
                return length;
            }
        }
        throw unsupported(oid);
    }
}
