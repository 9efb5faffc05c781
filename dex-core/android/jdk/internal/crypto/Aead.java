package jdk.internal.crypto;

import java.security.MessageDigest;
import java.util.Arrays;

/** Authenticated encryption of one whole message, in place, with a key and a nonce that are already known. */
public interface Aead {
    /** The size of the longest tag. */
    int FULL_TAG = 16;

    /** Encrypts, and returns a tag of which the start is used. */
    byte[] seal(byte[] associated, byte[] data, int offset, int length);

    /** Decrypts, and returns what {@link #seal} gives for that message. It is authentic if {@code tag} agrees. */
    byte[] open(byte[] associated, byte[] data, int offset, int length, byte[] tag);

    /** Whether a received tag is the start of the right one. */
    static boolean agrees(byte[] received, byte[] right) {
        return MessageDigest.isEqual(received, Arrays.copyOf(right, received.length));
    }
}
