package android.util;

import java.math.BigInteger;

/** A fraction in its lowest terms, whose denominator is never negative. The infinities are 1/0 and -1/0, and NaN is 0/0. */
public final class Rational extends Number implements Comparable<Rational> {
    public static final Rational NaN = new Rational(0, 0);
    public static final Rational POSITIVE_INFINITY = new Rational(1, 0);
    public static final Rational NEGATIVE_INFINITY = new Rational(-1, 0);
    public static final Rational ZERO = new Rational(0, 1);
    private static final long serialVersionUID = 1;

    private final int numerator;
    private final int denominator;

    public Rational(int numerator, int denominator) {
        long common = Math.max(1, BigInteger.valueOf(numerator).gcd(BigInteger.valueOf(denominator)).longValue());
        long divisor = denominator < 0 ? -common : common;
        this.numerator = (int) (numerator / divisor);
        this.denominator = (int) (denominator / divisor);
    }

    /** Reads {@code 3/4}, {@code 3:4}, or what {@link #toString} writes. */
    public static Rational parseRational(String text) {
        for (Rational special : new Rational[] {NaN, POSITIVE_INFINITY, NEGATIVE_INFINITY}) {
            if (text.equals(special.toString())) {
                return special;
            }
        }
        String[] parts = text.split("[:/]", 2);
        try {
            return new Rational(Integer.parseInt(parts[0]), Integer.parseInt(parts.length == 2 ? parts[1] : ""));
        } catch (NumberFormatException e) {
            throw new NumberFormatException("Invalid Rational: \"" + text + '"');
        }
    }

    public int getNumerator() {
        return numerator;
    }

    public int getDenominator() {
        return denominator;
    }

    public boolean isFinite() {
        return denominator != 0;
    }

    public boolean isInfinite() {
        return denominator == 0 && numerator != 0;
    }

    public boolean isNaN() {
        return equals(NaN);
    }

    public boolean isZero() {
        return equals(ZERO);
    }

    @Override
    public double doubleValue() {
        return (double) numerator / denominator;
    }

    @Override
    public float floatValue() {
        return (float) numerator / denominator;
    }

    @Override
    public int intValue() {
        return (int) doubleValue();
    }

    @Override
    public long longValue() {
        return (long) doubleValue();
    }

    @Override
    public int compareTo(Rational other) {
        if (!isFinite() || !other.isFinite()) {
            return Double.compare(doubleValue(), other.doubleValue());
        }
        return Long.compare((long) numerator * other.denominator, (long) other.numerator * denominator);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Rational fraction && numerator == fraction.numerator && denominator == fraction.denominator;
    }

    @Override
    public int hashCode() {
        return denominator ^ Integer.rotateLeft(numerator, 16);
    }

    @Override
    public String toString() {
        return isFinite() ? numerator + "/" + denominator : Double.toString(doubleValue());
    }
}
