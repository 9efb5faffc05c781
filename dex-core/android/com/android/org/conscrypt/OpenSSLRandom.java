package com.android.org.conscrypt;

import java.security.SecureRandomSpi;
import java.util.Objects;
import jdk.internal.crypto.Bytes;
import jdk.internal.crypto.Natives;

/** Random bytes from the system. Although it is named SHA1PRNG, a seed does not make it repeat. */
final class OpenSSLRandom extends SecureRandomSpi {
    private static final long serialVersionUID = 1;

    /** Small requests share a system call. The last {@code left} bytes have not been given out. */
    private static final byte[] POOL = new byte[1024];
    private static int left;

    @Override
    protected void engineSetSeed(byte[] seed) {
        Objects.requireNonNull(seed, "seed == null");
    }

    @Override
    protected void engineNextBytes(byte[] bytes) {
        if (bytes.length > POOL.length / 4) {
            Natives.fillRandom(bytes, 0, bytes.length);
            return;
        }
        synchronized (POOL) {
            if (left < bytes.length) {
                Natives.fillRandom(POOL, 0, POOL.length);
                left = POOL.length;
            }
            System.arraycopy(POOL, POOL.length - left, bytes, 0, bytes.length);
            left -= bytes.length;
        }
    }

    @Override
    protected byte[] engineGenerateSeed(int length) {
        return Bytes.random(length, null);
    }
}
