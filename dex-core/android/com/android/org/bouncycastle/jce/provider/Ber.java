package com.android.org.bouncycastle.jce.provider;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import jdk.internal.crypto.Der;

/** Turns BER, in which Bouncy Castle writes PKCS #12, into what {@link Der} reads. */
final class Ber {
    private static final int CONSTRUCTED = 0x20;
    private static final int INDEFINITE = 0x80;
    private static final int DEEPEST = 32;

    private final ByteBuffer input;

    private Ber(byte[] encoded) {
        input = ByteBuffer.wrap(encoded);
    }

    /** Reads the first value, with every length made definite and every octet string joined into one piece. */
    static Der open(byte[] encoded) throws IOException {
        return new Der(new Ber(encoded).convert(0));
    }

    /** The octet strings that a reader has left, joined. */
    static byte[] joinOctets(Der pieces) throws IOException {
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        while (pieces.isAt(Der.OCTET_STRING)) {
            joined.writeBytes(pieces.readOctets());
        }
        pieces.expectEnd();
        return joined.toByteArray();
    }

    private int readByte() throws IOException {
        if (!input.hasRemaining()) {
            throw Der.malformed();
        }
        return input.get() & 0xff;
    }

    /** The number of bytes of content, or -1 if two zeros end it. */
    private int readLength() throws IOException {
        int first = readByte();
        if (first == INDEFINITE) {
            return -1;
        }
        long length = first < INDEFINITE ? first : 0;
        for (int left = first - INDEFINITE; left > 0 && length <= input.remaining(); left--) {
            length = length << 8 | readByte();
        }
        if (length > input.remaining()) {
            throw Der.malformed();
        }
        return (int) length;
    }

    private byte[] convert(int depth) throws IOException {
        int tag = readByte();
        int length = readLength();
        boolean isPrimitive = (tag & CONSTRUCTED) == 0;
        if (depth > DEEPEST || isPrimitive && length < 0) {
            throw Der.malformed();
        }
        if (isPrimitive) {
            byte[] content = new byte[length];
            input.get(content);
            return Der.value(tag, content);
        }
        ByteArrayOutputStream content = new ByteArrayOutputStream();
        int end = input.position() + length;
        while (length < 0 || input.position() < end) {
            byte[] part = convert(depth + 1);
            if (part[0] == 0) {
                break;
            }
            content.writeBytes(part);
        }
        if (tag == (Der.OCTET_STRING | CONSTRUCTED)) {
            return Der.octets(joinOctets(new Der(content.toByteArray())));
        }
        return Der.value(tag, content.toByteArray());
    }
}
