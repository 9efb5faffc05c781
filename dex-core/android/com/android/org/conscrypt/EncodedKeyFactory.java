package com.android.org.conscrypt;

import java.io.IOException;
import java.security.InvalidKeyException;
import java.security.Key;
import java.security.KeyFactorySpi;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.spec.InvalidKeySpecException;
import java.security.spec.KeySpec;
import java.security.spec.PKCS8EncodedKeySpec;
import java.security.spec.X509EncodedKeySpec;
import java.util.List;
import jdk.internal.crypto.Der;

/** What the factories of RSA and EC keys share: the two encodings, which may be followed by anything. */
abstract class EncodedKeyFactory extends KeyFactorySpi {
    private final String algorithm;

    EncodedKeyFactory(String algorithm) {
        this.algorithm = algorithm;
    }

    /** Whether keys of this algorithm go by an OID. */
    abstract boolean hasOid(String oid);

    /** {@code parameters} is what follows the OID in the key's {@code AlgorithmIdentifier}. */
    abstract PublicKey decodePublic(Der parameters, byte[] key) throws IOException;

    abstract PrivateKey decodePrivate(Der parameters, byte[] key) throws IOException;

    /** The key that a specification of numbers gives; null for any other kind of specification. */
    abstract Key fromNumbers(KeySpec spec) throws InvalidKeySpecException;

    /** The specifications of a key's numbers, the fullest first; none if the key does not give its numbers. */
    abstract List<KeySpec> numbersOf(Key key);

    private Der readIdentifier(Der info) throws IOException, InvalidKeySpecException {
        Der identifier = info.readSequence();
        if (!hasOid(identifier.readOid())) {
            throw new InvalidKeySpecException("Unexpected key type");
        }
        return identifier;
    }

    @Override
    protected final PublicKey engineGeneratePublic(KeySpec spec) throws InvalidKeySpecException {
        if (spec instanceof X509EncodedKeySpec encoded) {
            try {
                Der info = new Der(encoded.getEncoded()).readSequence();
                return decodePublic(readIdentifier(info), info.readBits());
            } catch (IOException e) {
                throw new InvalidKeySpecException("Error parsing public key", e);
            }
        }
        if (fromNumbers(spec) instanceof PublicKey key) {
            return key;
        }
        throw unsupported(spec, "PublicKeySpec or X509EncodedKeySpec");
    }

    @Override
    protected PrivateKey engineGeneratePrivate(KeySpec spec) throws InvalidKeySpecException {
        if (spec instanceof PKCS8EncodedKeySpec encoded) {
            try {
                Der info = new Der(encoded.getEncoded()).readSequence();
                info.readInteger();
                return decodePrivate(readIdentifier(info), info.readOctets());
            } catch (IOException e) {
                throw new InvalidKeySpecException("Error parsing private key", e);
            }
        }
        if (fromNumbers(spec) instanceof PrivateKey key) {
            return key;
        }
        throw unsupported(spec, "PrivateKeySpec or PKCS8EncodedKeySpec");
    }

    private InvalidKeySpecException unsupported(KeySpec spec, String choices) {
        if (spec == null) {
            return new InvalidKeySpecException("keySpec == null");
        }
        return new InvalidKeySpecException("Must use " + algorithm + choices + "; was " + spec.getClass().getName());
    }

    static void checkPresent(Object... values) throws InvalidKeySpecException {
        for (Object value : values) {
            if (value == null) {
                throw new InvalidKeySpecException("a part of the key is null");
            }
        }
    }

    @Override
    protected final <T extends KeySpec> T engineGetKeySpec(Key key, Class<T> wanted) throws InvalidKeySpecException {
        if (key == null || wanted == null) {
            throw new InvalidKeySpecException(key == null ? "key == null" : "keySpec == null");
        }
        if (!algorithm.equals(key.getAlgorithm())) {
            throw new InvalidKeySpecException("Key must be a " + algorithm + " key");
        }
        if (key instanceof PublicKey && wanted == X509EncodedKeySpec.class) {
            return wanted.cast(new X509EncodedKeySpec(key.getEncoded()));
        }
        if (key instanceof PrivateKey && wanted == PKCS8EncodedKeySpec.class) {
            return wanted.cast(new PKCS8EncodedKeySpec(key.getEncoded()));
        }
        T found = null;
        for (KeySpec spec : numbersOf(translate(key))) {
            if (spec.getClass() == wanted || found == null && wanted.isInstance(spec)) {
                found = wanted.cast(spec);
            }
        }
        if (found == null) {
            throw new InvalidKeySpecException("Unsupported key type and key spec combination; key="
                    + key.getClass().getName() + ", keySpec=" + wanted.getName());
        }
        return found;
    }

    @Override
    protected final Key engineTranslateKey(Key key) throws InvalidKeyException {
        try {
            return translate(key);
        } catch (InvalidKeySpecException e) {
            throw new InvalidKeyException(e.getMessage(), e);
        }
    }

    private Key translate(Key key) throws InvalidKeySpecException {
        if (key == null) {
            throw new InvalidKeySpecException("key == null");
        }
        List<KeySpec> numbers = numbersOf(key);
        if (!numbers.isEmpty()) {
            return key.getClass().getPackageName().equals(getClass().getPackageName())
                    ? key : fromNumbers(numbers.get(0));
        }
        byte[] encoded = key.getEncoded();
        if (encoded != null && key instanceof PublicKey) {
            return engineGeneratePublic(new X509EncodedKeySpec(encoded));
        }
        if (encoded != null && key instanceof PrivateKey) {
            return engineGeneratePrivate(new PKCS8EncodedKeySpec(encoded));
        }
        throw new InvalidKeySpecException(
                "Key must be an " + algorithm + " public or private key; was " + key.getClass().getName());
    }
}
