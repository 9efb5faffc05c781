//! needs: jdk
import java.math.*;

public class BigNumbers {
    public static void main(String[] args) {
        BigInteger prime = BigInteger.ONE.shiftLeft(127).subtract(BigInteger.ONE);
        BigInteger big = BigInteger.valueOf(3).pow(200);
        System.out.println(big + " " + big.sqrt().bitLength());
        System.out.println(big.modPow(big, prime).toString(36) + " " + big.modInverse(prime) + " " + big.gcd(BigInteger.valueOf(810)));
        System.out.println(new BigInteger("-ffffffffffffffffff", 16).divideAndRemainder(BigInteger.TEN)[1] + " " + big.doubleValue());
        System.out.println(BigDecimal.ONE.divide(BigDecimal.valueOf(7), MathContext.DECIMAL128) + " " + new BigDecimal(0.1));
        System.out.println(new BigDecimal("2.675").setScale(2, RoundingMode.HALF_EVEN) + " " + new BigDecimal("1.20E+5").toPlainString());
        System.out.println(BigDecimal.valueOf(2).sqrt(new MathContext(20)) + " " + BigDecimal.valueOf(1.5e300).floatValue());
        try {
            BigDecimal.ONE.divide(BigDecimal.valueOf(3));
        } catch (ArithmeticException expected) {
            System.out.println(expected.getMessage());
        }
    }
}
