package java.math;

import jdk.internal.crypto.Natives;

/** Long multiplication and modular powers run on 64-bit limbs. The JDK's faster methods for huge numbers use these. */
final class BigIntegerPatch {
    /** Below this many products of words, compiled Java has finished before a native has begun. */
    private static final int LEAST_WORD_PRODUCTS = 128;

    private BigIntegerPatch() {}

    private static boolean suitsNative(int xLength, int yLength) {
        long products = (long) xLength * yLength;
        return products >= LEAST_WORD_PRODUCTS && products <= Natives.MOST_WORD_PRODUCTS;
    }

    private static int[] product(int[] x, int xLength, int[] y, int yLength, int[] room) {
        int length = xLength + yLength;
        int[] product = room != null && room.length >= length ? room : new int[length];
        Natives.multiply(x, xLength, y, yLength, product);
        return product;
    }

    public static int[] multiplyToLen(int[] x, int xLength, int[] y, int yLength, int[] room) {
        if (suitsNative(xLength, yLength)) {
            return product(x, xLength, y, yLength, room);
        }
        return call_multiplyToLen(x, xLength, y, yLength, room);
    }

    public static int[] squareToLen(int[] x, int length, int[] room) {
        return suitsNative(length, length) ? product(x, length, x, length, room) : call_squareToLen(x, length, room);
    }

    /** The base is below the modulus, and neither it nor the exponent is negative. */
    public static BigInteger oddModPow(BigInteger base, BigInteger exponent, BigInteger modulus) {
        int length = modulus.mag.length;
        if (length > Natives.MOST_MODULUS_WORDS || exponent.signum == 0) {
            return call_oddModPow(base, exponent, modulus);
        }
        BigInteger scaled = base.shiftLeft(64 * ((length + 1) / 2)).mod(modulus);
        int[] power = Natives.modPow(scaled.mag, exponent.mag, modulus.mag);
        return new BigInteger(call_trustedStripLeadingZeroInts(power), 1);
    }

    private static native int[] call_multiplyToLen(int[] x, int xLength, int[] y, int yLength, int[] room);

    private static native int[] call_squareToLen(int[] x, int length, int[] room);

    private static native BigInteger call_oddModPow(BigInteger base, BigInteger exponent, BigInteger modulus);

    private static native int[] call_trustedStripLeadingZeroInts(int[] words);
}
