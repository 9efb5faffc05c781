package com.android.org.conscrypt;

import java.io.IOException;
import java.math.BigInteger;
import java.security.InvalidAlgorithmParameterException;
import java.security.InvalidKeyException;
import java.security.Key;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.interfaces.ECPrivateKey;
import java.security.interfaces.ECPublicKey;
import java.security.spec.ECParameterSpec;
import java.security.spec.ECPrivateKeySpec;
import java.security.spec.ECPublicKeySpec;
import java.security.spec.InvalidKeySpecException;
import java.security.spec.KeySpec;
import java.util.List;
import jdk.internal.crypto.Der;

/** Makes keys on a curve. Unlike OpenJDK's, it reads compressed points, and refuses one that is not on the curve. */
final class EcKeyFactory extends EncodedKeyFactory {
    EcKeyFactory() {
        super("EC");
    }

    /** Any provider's key as one of ours. */
    static EcKeys translated(Key key) throws InvalidKeyException {
        return key instanceof EcKeys ours ? ours : (EcKeys) new EcKeyFactory().engineTranslateKey(key);
    }

    @Override
    boolean hasOid(String oid) {
        return oid.equals(EcKeys.OID);
    }

    @Override
    PublicKey decodePublic(Der parameters, byte[] key) throws IOException {
        Curve curve = Curve.decode(parameters);
        return new OpenSSLECPublicKey(curve, curve.decodePoint(key));
    }

    @Override
    PrivateKey decodePrivate(Der parameters, byte[] key) throws IOException {
        Curve curve = Curve.decode(parameters);
        Der fields = new Der(key).readSequence();
        fields.readInteger();
        BigInteger secret = new BigInteger(1, fields.readOctets());
        if (!isSecretOf(curve, secret)) {
            throw new IOException("the private key is out of range");
        }
        return new OpenSSLECPrivateKey(curve, secret);
    }

    private static boolean isSecretOf(Curve curve, BigInteger secret) {
        return secret.signum() > 0 && secret.compareTo(curve.spec.getOrder()) < 0;
    }

    private static Curve curveOf(ECParameterSpec spec) throws InvalidKeySpecException {
        try {
            return Curve.of(spec);
        } catch (InvalidAlgorithmParameterException e) {
            throw new InvalidKeySpecException(e);
        }
    }

    @Override
    Key fromNumbers(KeySpec spec) throws InvalidKeySpecException {
        if (spec instanceof ECPublicKeySpec numbers) {
            Curve curve = curveOf(numbers.getParams());
            if (!curve.has(numbers.getW())) {
                throw new InvalidKeySpecException(new RuntimeException(
                        "error:0f000078:elliptic curve routines:OPENSSL_internal:POINT_IS_NOT_ON_CURVE"));
            }
            return new OpenSSLECPublicKey(curve, numbers.getW());
        }
        if (spec instanceof ECPrivateKeySpec numbers) {
            Curve curve = curveOf(numbers.getParams());
            if (!isSecretOf(curve, numbers.getS())) {
                throw new InvalidKeySpecException("the private key is out of range");
            }
            return new OpenSSLECPrivateKey(curve, numbers.getS());
        }
        return null;
    }

    @Override
    List<KeySpec> numbersOf(Key key) {
        if (key instanceof ECPublicKey ec) {
            return List.of(new ECPublicKeySpec(ec.getW(), ec.getParams()));
        }
        return key instanceof ECPrivateKey ec ? List.of(new ECPrivateKeySpec(ec.getS(), ec.getParams())) : List.of();
    }
}
