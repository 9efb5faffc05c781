package com.android.org.conscrypt;

import java.io.IOException;
import java.security.Key;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.interfaces.RSAPrivateCrtKey;
import java.security.interfaces.RSAPrivateKey;
import java.security.interfaces.RSAPublicKey;
import java.security.spec.InvalidKeySpecException;
import java.security.spec.KeySpec;
import java.security.spec.PKCS8EncodedKeySpec;
import java.security.spec.RSAPrivateCrtKeySpec;
import java.security.spec.RSAPrivateKeySpec;
import java.security.spec.RSAPublicKeySpec;
import java.util.ArrayList;
import java.util.List;
import jdk.internal.crypto.Der;

/** Makes RSA keys of any size. */
public final class RsaKeyFactory extends EncodedKeyFactory {
    private static final String OID = "1.2.840.113549.1.1.1";
    /** The keys that are meant only for OAEP or for PSS, and the OID of X.500. */
    private static final List<String> OTHER_OIDS =
            List.of("1.2.840.113549.1.1.7", "1.2.840.113549.1.1.10", "2.5.8.1.1");

    private final boolean isLenient;

    /**
     * Bouncy Castle's factory is lenient: it takes the other OIDs, and a private key of PKCS #1 with nothing around it.
     * {@code KeyFactory} turns to that one when Conscrypt's has failed.
     */
    public RsaKeyFactory(boolean isLenient) {
        super("RSA");
        this.isLenient = isLenient;
    }

    static byte[] identifier() {
        return Der.sequence(Der.oid(OID), Der.NULL);
    }

    @Override
    boolean hasOid(String oid) {
        return oid.equals(OID) || isLenient && OTHER_OIDS.contains(oid);
    }

    @Override
    PublicKey decodePublic(Der parameters, byte[] key) throws IOException {
        Der numbers = new Der(key).readSequence();
        return new OpenSSLRSAPublicKey(numbers.readInteger(), numbers.readInteger());
    }

    @Override
    PrivateKey decodePrivate(Der parameters, byte[] key) throws IOException {
        Der numbers = new Der(key).readSequence();
        numbers.readInteger();
        OpenSSLRSAPrivateCrtKey decoded = new OpenSSLRSAPrivateCrtKey(new RSAPrivateCrtKeySpec(
                numbers.readInteger(), numbers.readInteger(), numbers.readInteger(), numbers.readInteger(),
                numbers.readInteger(), numbers.readInteger(), numbers.readInteger(), numbers.readInteger()));
        numbers.expectEnd();
        return decoded;
    }

    @Override
    protected PrivateKey engineGeneratePrivate(KeySpec spec) throws InvalidKeySpecException {
        try {
            return super.engineGeneratePrivate(spec);
        } catch (InvalidKeySpecException failure) {
            if (isLenient && spec instanceof PKCS8EncodedKeySpec encoded) {
                try {
                    return decodePrivate(null, encoded.getEncoded());
                } catch (IOException e) {
                    failure.addSuppressed(e);
                }
            }
            throw failure;
        }
    }

    @Override
    Key fromNumbers(KeySpec spec) throws InvalidKeySpecException {
        if (spec instanceof RSAPublicKeySpec numbers) {
            checkPresent(numbers.getModulus(), numbers.getPublicExponent());
            return new OpenSSLRSAPublicKey(numbers.getModulus(), numbers.getPublicExponent());
        }
        if (!(spec instanceof RSAPrivateKeySpec numbers)) {
            return null;
        }
        checkPresent(numbers.getModulus(), numbers.getPrivateExponent());
        if (numbers instanceof RSAPrivateCrtKeySpec withFactors) {
            return new OpenSSLRSAPrivateCrtKey(withFactors);
        }
        return new OpenSSLRSAPrivateKey(numbers.getModulus(), numbers.getPrivateExponent());
    }

    @Override
    List<KeySpec> numbersOf(Key key) {
        List<KeySpec> specs = new ArrayList<>();
        if (key instanceof RSAPublicKey rsa) {
            specs.add(new RSAPublicKeySpec(rsa.getModulus(), rsa.getPublicExponent()));
        }
        if (key instanceof RSAPrivateCrtKey rsa) {
            specs.add(new RSAPrivateCrtKeySpec(rsa.getModulus(), rsa.getPublicExponent(), rsa.getPrivateExponent(),
                    rsa.getPrimeP(), rsa.getPrimeQ(), rsa.getPrimeExponentP(), rsa.getPrimeExponentQ(),
                    rsa.getCrtCoefficient()));
        }
        if (key instanceof RSAPrivateKey rsa) {
            specs.add(new RSAPrivateKeySpec(rsa.getModulus(), rsa.getPrivateExponent()));
        }
        return specs;
    }
}
