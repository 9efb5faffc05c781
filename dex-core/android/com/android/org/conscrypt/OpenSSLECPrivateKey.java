package com.android.org.conscrypt;

import java.math.BigInteger;
import java.security.interfaces.ECPrivateKey;
import java.security.spec.ECPoint;
import jdk.internal.crypto.Bytes;
import jdk.internal.crypto.Der;

/** A number from 1 to just below the order of its curve. Unlike OpenJDK's, its encoding holds the public key. */
public final class OpenSSLECPrivateKey extends EcKeys implements ECPrivateKey {
    private static final long serialVersionUID = 1;

    private final transient BigInteger secret;

    OpenSSLECPrivateKey(Curve curve, BigInteger secret) {
        super(curve);
        this.secret = secret;
    }

    ECPoint publicPoint() {
        return curve.multiply(secret, curve.spec.getGenerator());
    }

    @Override
    public BigInteger getS() {
        return secret;
    }

    @Override
    public String getFormat() {
        return "PKCS#8";
    }

    @Override
    public byte[] getEncoded() {
        byte[] number = Der.octets(Bytes.of(secret, Bytes.lengthOf(curve.spec.getOrder())));
        byte[] publicKey = Der.value(Der.FIELD + 1, Der.bits(curve.encodePoint(publicPoint())));
        return Der.sequence(Der.integer(0), identifier(), Der.octets(Der.sequence(Der.integer(1), number, publicKey)));
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof ECPrivateKey key && secret.equals(key.getS()) && curve.isSameAs(key.getParams());
    }

    @Override
    public int hashCode() {
        return secret.hashCode();
    }

    @Override
    public String toString() {
        return "OpenSSLECPrivateKey{params={ECDSA-Parameters: (" + curve.prime.bitLength() + " bit)\n}}";
    }
}
