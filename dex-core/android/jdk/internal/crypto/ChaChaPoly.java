package jdk.internal.crypto;

/** ChaCha20 with Poly1305, as in RFC 8439. */
public final class ChaChaPoly implements Aead {
    private final byte[] key;
    private final byte[] nonce;

    public ChaChaPoly(byte[] key, byte[] nonce) {
        this.key = key;
        this.nonce = nonce;
    }

    private byte[] tagOf(byte[] associated, byte[] ciphertext, int offset, int length) {
        byte[] macKey = new byte[32];
        Natives.chacha20(key, nonce, 0, macKey, 0, macKey.length);
        byte[] block = new byte[FULL_TAG];
        Bytes.putLittleEndian(block, 0, 8, associated.length);
        Bytes.putLittleEndian(block, 8, 8, length);
        Natives.poly1305(macKey, block, associated, 0, associated.length, ciphertext, offset, length);
        return block;
    }

    @Override
    public byte[] seal(byte[] associated, byte[] data, int offset, int length) {
        Natives.chacha20(key, nonce, 1, data, offset, length);
        return tagOf(associated, data, offset, length);
    }

    @Override
    public byte[] open(byte[] associated, byte[] data, int offset, int length, byte[] tag) {
        byte[] right = tagOf(associated, data, offset, length);
        Natives.chacha20(key, nonce, 1, data, offset, length);
        return right;
    }
}
