package com.android.org.bouncycastle.jce.provider;

import java.io.Serializable;

/** What a cipher is started with. The IV is null if there is none. */
final class KeyAndIv implements Serializable {
    private static final long serialVersionUID = 1;

    final byte[] key;
    final byte[] iv;

    KeyAndIv(byte[] key, byte[] iv) {
        this.key = key;
        this.iv = iv;
    }
}
