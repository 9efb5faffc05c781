package com.android.org.bouncycastle.jce.provider;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.math.BigInteger;
import java.security.Key;
import java.security.KeyStoreException;
import java.security.MessageDigest;
import java.security.UnrecoverableKeyException;
import java.security.cert.Certificate;
import java.util.Arrays;
import java.util.Map;
import jdk.internal.crypto.Bytes;
import jdk.internal.crypto.Hash;

/**
 * Bouncy Castle's own stores. Both start with a version, a salt and a count of rounds. In BKS, the items and their MAC
 * follow; in UBER, the items and their SHA-1, encrypted with Twofish.
 */
final class BksStore extends MemoryStore {
    private static final int SALT_LENGTH = 20;
    private static final int ROUNDS = 2000;

    private final boolean isUber;

    BksStore(boolean isUber) {
        this.isUber = isUber;
    }

    @Override
    public void engineLoad(InputStream stream, char[] password) throws IOException {
        items.clear();
        if (stream == null) {
            return;
        }
        DataInputStream header = new DataInputStream(stream);
        int version = header.readInt();
        if (version < 0 || version > 2) {
            throw new IOException("Wrong version of key store.");
        }
        byte[] salt = BksItems.readBytes(header);
        if (salt.length == 0) {
            throw new IOException("Invalid salt detected");
        }
        int rounds = readRounds(header);
        byte[] body = header.readAllBytes();
        if (isUber) {
            body = PasswordCipher.TWOFISH.run(false, encode(password), salt, rounds, body);
        }
        DataInputStream input = new DataInputStream(new ByteArrayInputStream(body));
        Map<String, Item> read = BksItems.read(input);
        byte[] encodedItems = Arrays.copyOf(body, body.length - input.available());
        byte[] check = new byte[Hash.SHA1.size];
        input.readFully(check);
        boolean isChecked = isUber || password != null && password.length > 0;
        if (isChecked && !MessageDigest.isEqual(check, checkOf(encodedItems, version, password, salt, rounds))) {
            throw new IOException("KeyStore integrity check failed.");
        }
        // One at a time, so that the table grows as it does on Android.
        for (Map.Entry<String, Item> entry : read.entrySet()) {
            items.put(entry.getKey(), entry.getValue());
        }
    }

    private static int readRounds(DataInputStream input) throws IOException {
        return rounds(BigInteger.valueOf(input.readInt()));
    }

    @Override
    public void engineStore(OutputStream stream, char[] password) throws IOException {
        int version = isUber ? 1 : 2;
        byte[] salt = Bytes.random(SALT_LENGTH, null);
        byte[] encodedItems = BksItems.encode(items);
        byte[] body = Bytes.join(encodedItems, checkOf(encodedItems, version, password, salt, ROUNDS));
        try (DataOutputStream output = new DataOutputStream(stream)) {
            output.writeInt(version);
            BksItems.writeBytes(output, salt);
            output.writeInt(ROUNDS);
            output.write(isUber ? PasswordCipher.TWOFISH.run(true, encode(password), salt, ROUNDS, body) : body);
        }
    }

    private byte[] checkOf(byte[] encodedItems, int version, char[] password, byte[] salt, int rounds) {
        if (isUber) {
            return Hash.SHA1.of(encodedItems);
        }
        // Before version 2, the length of the key in bytes was taken for one in bits.
        int keyLength = version == 2 ? Hash.SHA1.size : Hash.SHA1.size / 8;
        return mac(Hash.SHA1, encode(password), salt, rounds, keyLength, encodedItems);
    }

    @Override
    public boolean engineProbe(InputStream stream) throws IOException {
        DataInputStream header = new DataInputStream(stream);
        int version = header.readInt();
        return version >= 0 && version <= 2 && header.readInt() == SALT_LENGTH;
    }

    @Override
    public Key engineGetKey(String alias, char[] password) throws UnrecoverableKeyException {
        if (!engineIsKeyEntry(alias)) {
            return null;
        }
        Object content = find(alias).content;
        if (content instanceof Key plain) {
            return plain;
        }
        if (!(content instanceof BksItems.Sealed sealed)) {
            throw new UnrecoverableKeyException("the key " + alias + " was protected by the program that stored it");
        }
        try {
            DataInputStream input = new DataInputStream(new ByteArrayInputStream(sealed.bytes));
            byte[] salt = BksItems.readBytes(input);
            int rounds = readRounds(input);
            byte[] encoded = PasswordCipher.DEFAULT.run(false, encode(password), salt, rounds, input.readAllBytes());
            return BksItems.readKey(new DataInputStream(new ByteArrayInputStream(encoded)));
        } catch (IOException e) {
            throw (UnrecoverableKeyException) new UnrecoverableKeyException("no match").initCause(e);
        }
    }

    @Override
    public void engineSetKeyEntry(String alias, Key key, char[] password, Certificate[] chain)
            throws KeyStoreException {
        checkChain(key, chain);
        byte[] salt = Bytes.random(SALT_LENGTH, null);
        ByteArrayOutputStream sealed = new ByteArrayOutputStream();
        try (DataOutputStream output = new DataOutputStream(sealed)) {
            BksItems.writeBytes(output, salt);
            output.writeInt(ROUNDS);
            output.write(PasswordCipher.DEFAULT.run(true, encode(password), salt, ROUNDS, BksItems.encodeKey(key)));
        } catch (IOException e) {
            throw new KeyStoreException(e);
        }
        put(alias, new BksItems.Sealed(sealed.toByteArray()), chain);
    }

    @Override
    public void engineSetKeyEntry(String alias, byte[] protectedKey, Certificate[] chain) {
        put(alias, protectedKey.clone(), chain);
    }
}
