package library;

import java.math.BigInteger;
import support.Workload;

/** A factorial, its decimal digits, and a modular power. */
public final class BigIntegers implements Workload {
    private final BigInteger modulus = BigInteger.ONE.shiftLeft(521).subtract(BigInteger.ONE);

    @Override
    public long run() {
        BigInteger factorial = BigInteger.ONE;
        for (int i = 2; i <= 1200; i++) {
            factorial = factorial.multiply(BigInteger.valueOf(i));
        }
        BigInteger power = factorial.mod(modulus).modPow(modulus.subtract(BigInteger.TEN), modulus);
        return factorial.toString().hashCode() + power.longValue();
    }
}
