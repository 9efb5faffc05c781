package com.android.org.bouncycastle.jce.provider;

import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.security.Key;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.cert.Certificate;
import java.security.cert.CertificateEncodingException;
import java.util.ArrayList;
import java.util.Date;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.crypto.spec.SecretKeySpec;

/** The encoding of the items in Bouncy Castle's own stores. No length in it is trusted before the bytes are there. */
final class BksItems {
    // What an item holds.
    private static final int END = 0;
    private static final int CERTIFICATE = 1;
    private static final int PLAIN_KEY = 2;
    private static final int OPAQUE_KEY = 3;
    private static final int SEALED_KEY = 4;

    // The kinds of key.
    private static final int PRIVATE = 0;
    private static final int PUBLIC = 1;
    private static final int SECRET = 2;

    /** A salt, a count of rounds, and a key that has been encrypted with those and a password. */
    static final class Sealed {
        final byte[] bytes;

        Sealed(byte[] bytes) {
            this.bytes = bytes;
        }
    }

    private BksItems() {}

    static byte[] readBytes(DataInputStream input) throws IOException {
        int length = input.readInt();
        if (length < 0) {
            throw new IOException("Key store corrupted.");
        }
        byte[] bytes = input.readNBytes(length);
        if (bytes.length < length) {
            throw new EOFException();
        }
        return bytes;
    }

    static void writeBytes(DataOutputStream output, byte[] bytes) throws IOException {
        output.writeInt(bytes.length);
        output.write(bytes);
    }

    /** The items by alias, in their order. */
    static Map<String, MemoryStore.Item> read(DataInputStream input) throws IOException {
        Map<String, MemoryStore.Item> items = new LinkedHashMap<>();
        for (int type = input.readUnsignedByte(); type != END; type = input.readUnsignedByte()) {
            String alias = input.readUTF();
            Date date = new Date(input.readLong());
            List<Certificate> chain = new ArrayList<>();
            for (int left = input.readInt(); left > 0; left--) {
                chain.add(readCertificate(input));
            }
            Object content = switch (type) {
                case CERTIFICATE -> readCertificate(input);
                case PLAIN_KEY -> readKey(input);
                case OPAQUE_KEY -> readBytes(input);
                case SEALED_KEY -> new Sealed(readBytes(input));
                default -> throw new IOException("Unknown object type in store.");
            };
            items.put(alias, new MemoryStore.Item(date, content, chain.toArray(new Certificate[0])));
        }
        return items;
    }

    private static Certificate readCertificate(DataInputStream input) throws IOException {
        return MemoryStore.decodeCertificate(input.readUTF(), readBytes(input));
    }

    static Key readKey(DataInputStream input) throws IOException {
        int kind = input.readUnsignedByte();
        String format = input.readUTF();
        String algorithm = input.readUTF();
        byte[] encoded = readBytes(input);
        if (encoded.length == 0) {
            throw new IOException("Key store corrupted.");
        }
        if (format.equals("RAW")) {
            return new SecretKeySpec(encoded, algorithm);
        }
        return MemoryStore.decodeKey(kind == PRIVATE, encoded);
    }

    static byte[] encode(Map<String, MemoryStore.Item> items) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        DataOutputStream output = new DataOutputStream(bytes);
        for (Map.Entry<String, MemoryStore.Item> entry : items.entrySet()) {
            MemoryStore.Item item = entry.getValue();
            output.write(typeOf(item.content));
            output.writeUTF(entry.getKey());
            output.writeLong(item.date.getTime());
            Certificate[] chain = item.chain == null ? new Certificate[0] : item.chain;
            output.writeInt(chain.length);
            for (Certificate certificate : chain) {
                writeCertificate(output, certificate);
            }
            switch (typeOf(item.content)) {
                case CERTIFICATE -> writeCertificate(output, (Certificate) item.content);
                case PLAIN_KEY -> output.write(encodeKey((Key) item.content));
                case SEALED_KEY -> writeBytes(output, ((Sealed) item.content).bytes);
                default -> writeBytes(output, (byte[]) item.content);
            }
        }
        output.write(END);
        return bytes.toByteArray();
    }

    private static int typeOf(Object content) {
        if (content instanceof Certificate) {
            return CERTIFICATE;
        }
        if (content instanceof Key) {
            return PLAIN_KEY;
        }
        return content instanceof Sealed ? SEALED_KEY : OPAQUE_KEY;
    }

    private static void writeCertificate(DataOutputStream output, Certificate certificate) throws IOException {
        try {
            output.writeUTF(certificate.getType());
            writeBytes(output, certificate.getEncoded());
        } catch (CertificateEncodingException e) {
            throw new IOException(e);
        }
    }

    static byte[] encodeKey(Key key) throws IOException {
        byte[] encoded = key.getEncoded();
        if (encoded == null) {
            throw new IOException("the key has no encoding");
        }
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        DataOutputStream output = new DataOutputStream(bytes);
        if (key instanceof PrivateKey) {
            output.write(PRIVATE);
        } else {
            output.write(key instanceof PublicKey ? PUBLIC : SECRET);
        }
        output.writeUTF(key.getFormat());
        output.writeUTF(key.getAlgorithm());
        writeBytes(output, encoded);
        return bytes.toByteArray();
    }
}
