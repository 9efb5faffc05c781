package jdk.internal.crypto;

/**
 * What runs in Rust. No native keeps anything: the state of a computation is in the arrays that it is given. Each
 * checks its arguments, and passes a safepoint now and then.
 */
public final class Natives {
    /** The limit on the product of the two lengths that {@link #multiply} takes. */
    public static final int MOST_WORD_PRODUCTS = 1 << 24;
    /** The limit on the length of the modulus that {@link #modPow} takes. */
    public static final int MOST_MODULUS_WORDS = 1 << 10;
    /** The limit on the size of the prime that {@link #sumOfMultiples} takes. */
    public static final int MOST_CURVE_BITS = 576;

    private Natives() {}

    /** Adds whole blocks to the state of a {@link Hash.Function}. */
    static native void compress(int function, byte[] state, byte[] data, int offset, int length);

    /** Runs a {@link BlockCipher} in a {@link Chain.Mode}, in place. The state is one block, and at first the IV. */
    static native void runMode(
            int cipher, byte[] key, int mode, int unit, byte[] state, byte[] data, int offset, int length);

    /** Adds data to a hash, filling the last block with zeros. */
    static native void ghash(byte[] key, byte[] hash, byte[] data, int offset, int length);

    /** Adds data to a hash, filling the last block with zeros. */
    static native void polyval(byte[] key, byte[] hash, byte[] data, int offset, int length);

    /** Combines data with the key stream from the block {@code counter} on, and returns the next block's number. */
    static native int chacha20(byte[] key, byte[] nonce, int counter, byte[] data, int offset, int length);

    /** Authenticates two parts, each filled up with zeros, and then {@code lastBlock}, which becomes the tag. */
    static native void poly1305(byte[] key, byte[] lastBlock,
            byte[] first, int firstOffset, int firstLength, byte[] second, int secondOffset, int secondLength);

    public static native int crc32c(int checksum, byte[] data, int offset, int length);

    /** The same, with no safepoint and no check. It is for a short range that is known to be in the array. */
    public static native int crc32cOfFew(int checksum, byte[] data, int offset, int length);

    public static native int crc32cDirect(int checksum, long address, int offset, int length);

    /** Takes the bytes from the operating system. */
    public static native void fillRandom(byte[] data, int offset, int length);

    /** Multiplies magnitudes of {@code BigInteger}, into the start of another array. */
    public static native void multiply(int[] x, int xLength, int[] y, int yLength, int[] product);

    /**
     * A power with a positive exponent and an odd modulus, as a magnitude that is as long as the modulus. The base
     * has been shifted left by 64 bits for each pair of the modulus's words, an odd one included, and then reduced.
     */
    public static native int[] modPow(int[] base, int[] exponent, int[] modulus);

    /**
     * The point {@code k1 (x1, y1) + k2 (x2, y2)} of a curve over a prime field: its x and then its y, each as long as
     * the prime. Null stands for the point at infinity.
     */
    public static native int[] sumOfMultiples(
            int[] prime, int[] a, int[] k1, int[] x1, int[] y1, int[] k2, int[] x2, int[] y2);

    /** Whether the code that is asking the security framework for something is an application's, from a DEX file. */
    static native boolean isCalledByDex();
}
