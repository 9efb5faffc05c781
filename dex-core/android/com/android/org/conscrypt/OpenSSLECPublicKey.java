package com.android.org.conscrypt;

import java.math.BigInteger;
import java.security.interfaces.ECPublicKey;
import java.security.spec.ECPoint;
import java.util.Arrays;
import jdk.internal.crypto.Der;

/** A point that is on its curve. */
public final class OpenSSLECPublicKey extends EcKeys implements ECPublicKey {
    private static final long serialVersionUID = 1;

    private final transient ECPoint point;

    OpenSSLECPublicKey(Curve curve, ECPoint point) {
        super(curve);
        this.point = point;
    }

    @Override
    public ECPoint getW() {
        return point;
    }

    @Override
    public String getFormat() {
        return "X.509";
    }

    @Override
    public byte[] getEncoded() {
        return Der.sequence(identifier(), Der.bits(curve.encodePoint(point)));
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof ECPublicKey key && point.equals(key.getW()) && curve.isSameAs(key.getParams());
    }

    @Override
    public int hashCode() {
        return curve.name == null ? point.hashCode() : Arrays.hashCode(getEncoded());
    }

    @Override
    public String toString() {
        String digits = new BigInteger(1, curve.encodePoint(point)).toString(16);
        return "Public-Key: (" + curve.prime.bitLength() + " bit)\n0" + digits + "\n";
    }
}
