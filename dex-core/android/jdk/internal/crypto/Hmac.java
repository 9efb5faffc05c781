package jdk.internal.crypto;

import java.util.Arrays;

/** HMAC, as in RFC 2104. The two blocks that the key makes are compressed once for all messages. */
public class Hmac extends KeyedMac {
    private final Hash hash;
    private final Digest innerStart;
    private final Digest outerStart;
    private final Digest running;

    public Hmac(Hash hash) {
        this.hash = hash;
        innerStart = new Digest(hash);
        outerStart = new Digest(hash);
        running = new Digest(hash);
    }

    @Override
    public final void setKey(byte[] key) {
        byte[] fitting = key.length > hash.blockSize ? hash.of(key) : key;
        start(innerStart, fitting, (byte) 0x36);
        start(outerStart, fitting, (byte) 0x5c);
        engineReset();
    }

    private void start(Digest digest, byte[] key, byte filler) {
        byte[] block = new byte[hash.blockSize];
        Arrays.fill(block, filler);
        Bytes.xor(block, key);
        digest.engineReset();
        digest.engineUpdate(block, 0, block.length);
    }

    @Override
    public final void engineUpdate(byte[] input, int offset, int length) {
        running.engineUpdate(input, offset, length);
    }

    @Override
    public final byte[] engineDoFinal() {
        byte[] mac = new byte[hash.size];
        finish(mac);
        return mac;
    }

    /** Writes the MAC, and starts another message. */
    public final void finish(byte[] mac) {
        running.finish(mac);
        running.restore(outerStart);
        running.engineUpdate(mac, 0, hash.size);
        running.finish(mac);
        engineReset();
    }

    @Override
    protected final void engineReset() {
        running.restore(innerStart);
    }

    @Override
    protected final int engineGetMacLength() {
        return hash.size;
    }
}
