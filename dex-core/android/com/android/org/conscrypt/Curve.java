package com.android.org.conscrypt;

import java.io.IOException;
import java.math.BigInteger;
import java.security.InvalidAlgorithmParameterException;
import java.security.spec.ECField;
import java.security.spec.ECFieldFp;
import java.security.spec.ECParameterSpec;
import java.security.spec.ECPoint;
import java.security.spec.EllipticCurve;
import java.util.List;
import jdk.internal.crypto.Bytes;
import jdk.internal.crypto.Der;
import jdk.internal.crypto.Magnitudes;
import jdk.internal.crypto.Natives;

/** An elliptic curve over a prime field: one of the four that Android knows by name, or one that a program gives. */
final class Curve {
    /** The curves of FIPS 186-4. For each, a is the prime less 3. */
    private static final List<Curve> NAMED = List.of(
            named("secp224r1", "1.3.132.0.33",
                    "ffffffffffffffffffffffffffffffff000000000000000000000001",
                    "b4050a850c04b3abf54132565044b0b7d7bfd8ba270b39432355ffb4",
                    "b70e0cbd6bb4bf7f321390b94a03c1d356c21122343280d6115c1d21",
                    "bd376388b5f723fb4c22dfe6cd4375a05a07476444d5819985007e34",
                    "ffffffffffffffffffffffffffff16a2e0b8f03e13dd29455c5c2a3d"),
            named("prime256v1", "1.2.840.10045.3.1.7",
                    "ffffffff00000001000000000000000000000000ffffffffffffffffffffffff",
                    "5ac635d8aa3a93e7b3ebbd55769886bc651d06b0cc53b0f63bce3c3e27d2604b",
                    "6b17d1f2e12c4247f8bce6e563a440f277037d812deb33a0f4a13945d898c296",
                    "4fe342e2fe1a7f9b8ee7eb4a7c0f9e162bce33576b315ececbb6406837bf51f5",
                    "ffffffff00000000ffffffffffffffffbce6faada7179e84f3b9cac2fc632551"),
            named("secp384r1", "1.3.132.0.34",
                    "fffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffeffffffff0000000000000000ffffffff",
                    "b3312fa7e23ee7e4988e056be3f82d19181d9c6efe8141120314088f5013875ac656398d8a2ed19d2a85c8edd3ec2aef",
                    "aa87ca22be8b05378eb1c71ef320ad746e1d3b628ba79b9859f741e082542a385502f25dbf55296c3a545e3872760ab7",
                    "3617de4a96262c6f5d9e98bf9292dc29f8f41dbd289a147ce9da3113b5f0b8c00a60b1ce1d7e819d7a431d7c90ea0e5f",
                    "ffffffffffffffffffffffffffffffffffffffffffffffffc7634d81f4372ddf581a0db248b0a77aecec196accc52973"),
            named("secp521r1", "1.3.132.0.35",
                    "01" + "ff".repeat(65),
                    "0051953eb9618e1c9a1f929a21a0b68540eea2da725b99b315f3b8b489918ef109"
                            + "e156193951ec7e937b1652c0bd3bb1bf073573df883d2c34f1ef451fd46b503f00",
                    "00c6858e06b70404e9cd9e3ecb662395b4429c648139053fb521f828af606b4d3d"
                            + "baa14b5e77efe75928fe1dc127a2ffa8de3348b3c1856a429bf97e7e31c2e5bd66",
                    "011839296a789a3bc0045c8a5fb42c7d1bd998f54449579b446817afbd17273e66"
                            + "2c97ee72995ef42640c550b9013fad0761353c7086a272c24088be94769fd16650",
                    "01fffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffa"
                            + "51868783bf2f966b7fcc0148f709a5d03bb5c9b8899c47aebb6fb71e91386409"));

    private static final int UNCOMPRESSED = 4;

    /** Null, as is the OID, for a curve that a program gave. */
    final String name;
    private final String oid;
    final ECParameterSpec spec;
    final BigInteger prime;

    private Curve(String name, String oid, ECParameterSpec spec) {
        this.name = name;
        this.oid = oid;
        this.spec = spec;
        prime = ((ECFieldFp) spec.getCurve().getField()).getP();
    }

    private static Curve named(String name, String oid, String prime, String b, String x, String y, String order) {
        BigInteger a = hex(prime).subtract(BigInteger.valueOf(3));
        EllipticCurve equation = new EllipticCurve(new ECFieldFp(hex(prime)), a, hex(b));
        return new Curve(name, oid, new ECParameterSpec(equation, new ECPoint(hex(x), hex(y)), hex(order), 1));
    }

    private static BigInteger hex(String digits) {
        return new BigInteger(digits, 16);
    }

    /** The curve with this name or OID; otherwise null. */
    static Curve named(String name) {
        for (Curve curve : NAMED) {
            if (curve.oid.equals(name) || curve.name.equals(name.equals("secp256r1") ? "prime256v1" : name)) {
                return curve;
            }
        }
        return null;
    }

    /** The named curve whose prime has this many bits; otherwise null. */
    static Curve ofSize(int bits) {
        for (Curve curve : NAMED) {
            if (curve.prime.bitLength() == bits) {
                return curve;
            }
        }
        return null;
    }

    static Curve of(ECParameterSpec spec) throws InvalidAlgorithmParameterException {
        for (Curve curve : NAMED) {
            if (curve.isSameAs(spec)) {
                return curve;
            }
        }
        ECField field = spec.getCurve().getField();
        if (!(field instanceof ECFieldFp)) {
            throw new InvalidAlgorithmParameterException("unhandled field class " + field.getClass().getName());
        }
        Curve curve = new Curve(null, null, spec);
        int bits = Math.max(field.getFieldSize(), spec.getOrder().bitLength());
        if (bits > Natives.MOST_CURVE_BITS || !curve.prime.testBit(0) || !curve.has(spec.getGenerator())) {
            throw new InvalidAlgorithmParameterException("EC_GROUP_new_arbitrary failed");
        }
        return curve;
    }

    boolean isSameAs(ECParameterSpec other) {
        return other == spec || spec.getCurve().equals(other.getCurve())
                && spec.getGenerator().equals(other.getGenerator()) && spec.getOrder().equals(other.getOrder());
    }

    static Curve decode(Der input) throws IOException {
        String oid = input.readOid();
        Curve curve = named(oid);
        if (curve == null) {
            throw new IOException("unknown curve " + oid);
        }
        return curve;
    }

    byte[] encode() {
        if (oid == null) {
            throw new RuntimeException("error:0f00007b:elliptic curve routines:OPENSSL_internal:UNKNOWN_GROUP");
        }
        return Der.oid(oid);
    }

    /** What the square of y is at this x. */
    private BigInteger squareAt(BigInteger x) {
        EllipticCurve equation = spec.getCurve();
        return x.multiply(x).add(equation.getA()).multiply(x).add(equation.getB()).mod(prime);
    }

    private BigInteger square(BigInteger number) {
        return number.multiply(number).mod(prime);
    }

    /** Whether a point is on the curve, and is not the one at infinity. */
    boolean has(ECPoint point) {
        BigInteger x = point.getAffineX();
        BigInteger y = point.getAffineY();
        return x != null && x.min(y).signum() >= 0 && x.max(y).compareTo(prime) < 0 && square(y).equals(squareAt(x));
    }

    byte[] encodePoint(ECPoint point) {
        int size = Bytes.lengthOf(prime);
        return Bytes.join(
                new byte[] {UNCOMPRESSED}, Bytes.of(point.getAffineX(), size), Bytes.of(point.getAffineY(), size));
    }

    /** Reads a point of a named curve, compressed or not, as in SEC 1. */
    ECPoint decodePoint(byte[] encoded) throws IOException {
        int size = Bytes.lengthOf(prime);
        boolean isCompressed = encoded.length == 1 + size && (encoded[0] == 2 || encoded[0] == 3);
        if (!isCompressed && (encoded.length != 1 + 2 * size || encoded[0] != UNCOMPRESSED)) {
            throw new IOException("not the encoding of a point");
        }
        BigInteger x = new BigInteger(1, encoded, 1, size);
        BigInteger y = isCompressed ? squareRoot(squareAt(x)) : new BigInteger(1, encoded, 1 + size, size);
        if (isCompressed && y.testBit(0) != (encoded[0] == 3)) {
            y = prime.subtract(y);
        }
        ECPoint point = new ECPoint(x, y);
        if (!has(point)) {
            throw new IOException("the point is not on the curve");
        }
        return point;
    }

    /** By the method of Tonelli and Shanks. If there is no root, the result is some other number. */
    private BigInteger squareRoot(BigInteger value) {
        BigInteger order = prime.subtract(BigInteger.ONE);
        int twos = order.getLowestSetBit();
        BigInteger odd = order.shiftRight(twos);
        BigInteger nonSquare = BigInteger.TWO;
        while (!nonSquare.modPow(order.shiftRight(1), prime).equals(order)) {
            nonSquare = nonSquare.add(BigInteger.ONE);
        }
        // The square of the root is always the value times the error, whose order each step halves.
        BigInteger root = value.modPow(odd.add(BigInteger.ONE).shiftRight(1), prime);
        BigInteger error = value.modPow(odd, prime);
        BigInteger unit = nonSquare.modPow(odd, prime);
        for (int bit = twos - 2; bit >= 0; bit--) {
            if (!error.modPow(BigInteger.ONE.shiftLeft(bit), prime).equals(BigInteger.ONE)) {
                root = root.multiply(unit).mod(prime);
                error = error.multiply(square(unit)).mod(prime);
            }
            unit = square(unit);
        }
        return root;
    }

    ECPoint multiply(BigInteger times, ECPoint point) {
        return sum(BigInteger.ZERO, times, point);
    }

    /** A multiple of the generator, plus one of another point of the curve. */
    ECPoint sum(BigInteger generatorTimes, BigInteger times, ECPoint point) {
        ECPoint generator = spec.getGenerator();
        int[] sum = Natives.sumOfMultiples(Magnitudes.of(prime), Magnitudes.of(spec.getCurve().getA()),
                Magnitudes.of(generatorTimes), Magnitudes.of(generator.getAffineX()),
                Magnitudes.of(generator.getAffineY()),
                Magnitudes.of(times), Magnitudes.of(point.getAffineX()), Magnitudes.of(point.getAffineY()));
        if (sum == null) {
            return ECPoint.POINT_INFINITY;
        }
        int half = sum.length / 2;
        return new ECPoint(Magnitudes.toNumber(sum, 0, half), Magnitudes.toNumber(sum, half, half));
    }
}
