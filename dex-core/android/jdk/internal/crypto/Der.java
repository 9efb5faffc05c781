package jdk.internal.crypto;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigInteger;
import java.util.Arrays;

/**
 * The little of ASN.1 that keys, signatures and parameters need. The static methods write values; an instance reads
 * those in a range of bytes. The JDK's classes for this differ from one version to the next.
 */
public final class Der {
    public static final int INTEGER = 0x02;
    public static final int BIT_STRING = 0x03;
    public static final int OCTET_STRING = 0x04;
    public static final int OID = 0x06;
    public static final int BMP_STRING = 0x1e;
    public static final int SEQUENCE = 0x30;
    public static final int SET = 0x31;
    /** Plus n, the tag of the explicit field [n]. */
    public static final int FIELD = 0xa0;
    public static final byte[] NULL = {0x05, 0};

    private final byte[] data;
    private final int end;
    private int position;

    public Der(byte[] data) {
        this(data, 0, data.length);
    }

    private Der(byte[] data, int start, int end) {
        this.data = data;
        this.end = end;
        position = start;
    }

    public static byte[] value(int tag, byte[]... parts) {
        byte[] content = Bytes.join(parts);
        if (content.length < 0x80) {
            return Bytes.join(new byte[] {(byte) tag, (byte) content.length}, content);
        }
        int lengthSize = 4 - Integer.numberOfLeadingZeros(content.length) / 8;
        byte[] header = new byte[2 + lengthSize];
        header[0] = (byte) tag;
        header[1] = (byte) (0x80 | lengthSize);
        Bytes.putBigEndian(header, 2, lengthSize, content.length);
        return Bytes.join(header, content);
    }

    public static byte[] sequence(byte[]... parts) {
        return value(SEQUENCE, parts);
    }

    public static byte[] integer(BigInteger number) {
        return value(INTEGER, number.toByteArray());
    }

    public static byte[] integer(int number) {
        return integer(BigInteger.valueOf(number));
    }

    public static byte[] octets(byte[] bytes) {
        return value(OCTET_STRING, bytes);
    }

    public static byte[] bits(byte[] bytes) {
        return value(BIT_STRING, new byte[1], bytes);
    }

    public static byte[] oid(String dotted) {
        String[] arcs = dotted.split("\\.");
        ByteArrayOutputStream content = new ByteArrayOutputStream();
        content.write(40 * Integer.parseInt(arcs[0]) + Integer.parseInt(arcs[1]));
        for (int i = 2; i < arcs.length; i++) {
            int arc = Integer.parseInt(arcs[i]);
            for (int shift = 28; shift > 0; shift -= 7) {
                if (arc >> shift != 0) {
                    content.write(0x80 | arc >> shift);
                }
            }
            content.write(arc & 0x7f);
        }
        return value(OID, content.toByteArray());
    }

    public static IOException malformed() {
        return new IOException("Error reading ASN.1 encoding");
    }

    public boolean isAt(int tag) {
        return position < end && (data[position] & 0xff) == tag;
    }

    public void expectEnd() throws IOException {
        if (position != end) {
            throw malformed();
        }
    }

    private int readByte() throws IOException {
        if (position == end) {
            throw malformed();
        }
        return data[position++] & 0xff;
    }

    /** Passes over the next value, which must have this tag, and returns a reader of its content. */
    public Der read(int tag) throws IOException {
        if (readByte() != tag) {
            throw malformed();
        }
        int length = readByte();
        if (length >= 0x80) {
            int lengthSize = length - 0x80;
            if (lengthSize == 0 || lengthSize > 3) {
                throw malformed();
            }
            length = 0;
            for (int i = 0; i < lengthSize; i++) {
                length = length << 8 | readByte();
            }
        }
        if (length > end - position) {
            throw malformed();
        }
        position += length;
        return new Der(data, position - length, position);
    }

    /** The bytes that have not been read. */
    public byte[] rest() {
        return Arrays.copyOfRange(data, position, end);
    }

    public Der readSequence() throws IOException {
        return read(SEQUENCE);
    }

    public byte[] readOctets() throws IOException {
        return read(OCTET_STRING).rest();
    }

    public byte[] readBits() throws IOException {
        Der content = read(BIT_STRING);
        if (content.readByte() != 0) {
            throw malformed();
        }
        return content.rest();
    }

    /** The number is never negative: like Android, it forgives a missing zero byte before a high bit. */
    public BigInteger readInteger() throws IOException {
        return new BigInteger(1, read(INTEGER).rest());
    }

    public String readOid() throws IOException {
        Der content = read(OID);
        int firstTwo = content.readByte();
        StringBuilder dotted = new StringBuilder().append(firstTwo / 40).append('.').append(firstTwo % 40);
        while (content.position < content.end) {
            long arc = 0;
            int part;
            do {
                part = content.readByte();
                arc = arc << 7 | part & 0x7f;
            } while (part >= 0x80);
            dotted.append('.').append(arc);
        }
        return dotted.toString();
    }

    public void expectOid(String oid) throws IOException {
        if (!readOid().equals(oid)) {
            throw malformed();
        }
    }
}
