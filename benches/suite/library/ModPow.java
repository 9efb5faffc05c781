package library;

import java.math.BigInteger;
import support.Random;
import support.Workload;

/** The modular powers of RSA-2048: the two of a signature, and the one that checks it. */
public final class ModPow implements Workload {
    private final Random random = new Random(4);
    private final BigInteger p = odd(1024);
    private final BigInteger q = odd(1024);
    private final BigInteger exponent = odd(1024);
    private final BigInteger message = odd(2040);

    private BigInteger odd(int bits) {
        return new BigInteger(1, random.bytes(bits / 8)).setBit(bits - 1).setBit(0);
    }

    @Override
    public long run() {
        BigInteger mixed = message.modPow(exponent, p).multiply(message.modPow(exponent, q));
        return mixed.modPow(BigInteger.valueOf(65537), p.multiply(q)).longValue();
    }
}
