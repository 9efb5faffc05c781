package jdk.internal.crypto;

/** One message in Galois/counter mode, as in NIST SP 800-38D. All but the last part of it are whole blocks. */
public final class Gcm implements Aead {
    private static final int BLOCK = 16;
    private static final int USUAL_NONCE = 12;

    private final byte[] hashKey;
    private final byte[] hash = new byte[BLOCK];
    private final byte[] tagMask = new byte[BLOCK];
    private final Chain counter;
    private long associatedLength;
    private long messageLength;

    public Gcm(BlockCipher cipher, byte[] key, byte[] nonce) {
        hashKey = cipher.encrypt(key, new byte[BLOCK]);
        counter = new Chain(cipher, key, Chain.Mode.GCM_CTR, firstCounter(nonce));
        counter.run(tagMask);
    }

    private byte[] firstCounter(byte[] nonce) {
        byte[] first = new byte[BLOCK];
        if (nonce.length == USUAL_NONCE) {
            System.arraycopy(nonce, 0, first, 0, USUAL_NONCE);
            first[BLOCK - 1] = 1;
        } else {
            Natives.ghash(hashKey, first, nonce, 0, nonce.length);
            addLengths(first, 0, nonce.length);
        }
        return first;
    }

    private void addLengths(byte[] sum, long first, long second) {
        byte[] lengths = new byte[BLOCK];
        Bytes.putBigEndian(lengths, 0, 8, first * 8);
        Bytes.putBigEndian(lengths, 8, 8, second * 8);
        Natives.ghash(hashKey, sum, lengths, 0, BLOCK);
    }

    /** Takes all the associated data, before the message. */
    public void start(byte[] associated) {
        associatedLength = associated.length;
        if (associatedLength > 0) {
            Natives.ghash(hashKey, hash, associated, 0, associated.length);
        }
    }

    public void encrypt(byte[] data, int offset, int length) {
        counter.run(data, offset, length);
        Natives.ghash(hashKey, hash, data, offset, length);
        messageLength += length;
    }

    public void decrypt(byte[] data, int offset, int length) {
        Natives.ghash(hashKey, hash, data, offset, length);
        counter.run(data, offset, length);
        messageLength += length;
    }

    /** Ends the message. */
    public byte[] tag() {
        addLengths(hash, associatedLength, messageLength);
        Bytes.xor(hash, tagMask);
        return hash;
    }

    @Override
    public byte[] seal(byte[] associated, byte[] data, int offset, int length) {
        start(associated);
        encrypt(data, offset, length);
        return tag();
    }

    @Override
    public byte[] open(byte[] associated, byte[] data, int offset, int length, byte[] tag) {
        start(associated);
        decrypt(data, offset, length);
        return tag();
    }
}
