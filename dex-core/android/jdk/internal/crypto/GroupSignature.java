package jdk.internal.crypto;

import java.io.IOException;
import java.math.BigInteger;
import java.security.SignatureException;
import java.util.Arrays;

/** DSA, in any group of prime order: numbers under multiplication, or the points of a curve. */
public abstract class GroupSignature extends HashingSignature {
    protected GroupSignature(Hash hash) {
        super(hash);
    }

    protected abstract BigInteger order();

    protected abstract BigInteger secret();

    /** The number that stands for the generator taken {@code times} times. */
    protected abstract BigInteger ofGenerator(BigInteger times);

    /** The same, for that combined with the public key taken {@code keyTimes} times; null if there is none. */
    protected abstract BigInteger ofBoth(BigInteger times, BigInteger keyTimes);

    /** The verdict on bytes that are not the encoding of a signature. */
    protected abstract boolean malformed() throws SignatureException;

    private BigInteger leftmostBits(byte[] input) {
        int excess = 8 * input.length - order().bitLength();
        return new BigInteger(1, input).shiftRight(Math.max(0, excess));
    }

    private static byte[] encode(BigInteger r, BigInteger s) {
        return Der.sequence(Der.integer(r), Der.integer(s));
    }

    @Override
    protected final byte[] sign(byte[] input) throws SignatureException {
        BigInteger order = order();
        // In a real group a zero all but never occurs, so a few of them mean that the parameters are not those of one.
        for (int attempt = 0; attempt < 100; attempt++) {
            BigInteger nonce = Bytes.randomBelow(order, null);
            BigInteger r = ofGenerator(nonce).mod(order);
            BigInteger s = nonce.modInverse(order).multiply(leftmostBits(input).add(r.multiply(secret()))).mod(order);
            if (r.signum() != 0 && s.signum() != 0) {
                return encode(r, s);
            }
        }
        throw new SignatureException("the key's parameters allow no signature");
    }

    @Override
    protected final boolean verify(byte[] input, byte[] signature) throws SignatureException {
        BigInteger r;
        BigInteger s;
        try {
            Der pair = new Der(signature).readSequence();
            r = pair.readInteger();
            s = pair.readInteger();
        } catch (IOException e) {
            return malformed();
        }
        if (!Arrays.equals(encode(r, s), signature)) {
            return malformed();
        }
        BigInteger order = order();
        if (r.signum() == 0 || s.signum() == 0 || r.max(s).compareTo(order) >= 0) {
            return false;
        }
        BigInteger inverse = s.modInverse(order);
        BigInteger found = ofBoth(leftmostBits(input).multiply(inverse).mod(order), r.multiply(inverse).mod(order));
        return found != null && found.mod(order).equals(r);
    }
}
