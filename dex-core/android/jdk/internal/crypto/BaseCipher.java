package jdk.internal.crypto;

import java.security.AlgorithmParameters;
import java.security.InvalidAlgorithmParameterException;
import java.security.InvalidKeyException;
import java.security.Key;
import java.security.KeyFactory;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.security.spec.AlgorithmParameterSpec;
import java.security.spec.InvalidKeySpecException;
import java.security.spec.InvalidParameterSpecException;
import java.security.spec.PKCS8EncodedKeySpec;
import java.security.spec.X509EncodedKeySpec;
import java.util.List;
import javax.crypto.BadPaddingException;
import javax.crypto.Cipher;
import javax.crypto.CipherSpi;
import javax.crypto.IllegalBlockSizeException;
import javax.crypto.NoSuchPaddingException;
import javax.crypto.spec.SecretKeySpec;

/** What all ciphers share: the three ways to initialise one, and wrapping keys. */
public abstract class BaseCipher extends CipherSpi {
    protected final Dialect dialect;

    protected BaseCipher(Dialect dialect) {
        this.dialect = dialect;
    }

    /** {@code spec} and {@code random} may be null. */
    protected abstract void init(boolean encrypts, Key key, AlgorithmParameterSpec spec, SecureRandom random)
            throws InvalidKeyException, InvalidAlgorithmParameterException;

    /** The kinds of specification that it takes from {@code AlgorithmParameters}, the best first. */
    protected abstract List<Class<? extends AlgorithmParameterSpec>> specClasses();

    @Override
    protected final void engineInit(int operation, Key key, AlgorithmParameterSpec spec, SecureRandom random)
            throws InvalidKeyException, InvalidAlgorithmParameterException {
        init(operation == Cipher.ENCRYPT_MODE || operation == Cipher.WRAP_MODE, key, spec, random);
    }

    @Override
    protected final void engineInit(int operation, Key key, SecureRandom random) throws InvalidKeyException {
        try {
            engineInit(operation, key, (AlgorithmParameterSpec) null, random);
        } catch (InvalidAlgorithmParameterException e) {
            if (dialect == Dialect.CONSCRYPT) {
                throw new RuntimeException(e);
            }
            throw new InvalidKeyException(e.getMessage());
        }
    }

    @Override
    protected final void engineInit(int operation, Key key, AlgorithmParameters parameters, SecureRandom random)
            throws InvalidKeyException, InvalidAlgorithmParameterException {
        engineInit(operation, key, parameters == null ? null : specOf(parameters), random);
    }

    private AlgorithmParameterSpec specOf(AlgorithmParameters parameters) throws InvalidAlgorithmParameterException {
        Exception failure = null;
        for (Class<? extends AlgorithmParameterSpec> specClass : specClasses()) {
            try {
                return parameters.getParameterSpec(specClass);
            } catch (InvalidParameterSpecException e) {
                failure = e;
            }
        }
        throw new InvalidAlgorithmParameterException("can't handle parameter " + parameters, failure);
    }

    /** Null if no provider has parameters of this name that take the specification. */
    protected static AlgorithmParameters parametersFor(String algorithm, AlgorithmParameterSpec spec) {
        try {
            AlgorithmParameters parameters = AlgorithmParameters.getInstance(algorithm);
            parameters.init(spec);
            return parameters;
        } catch (NoSuchAlgorithmException | InvalidParameterSpecException e) {
            return null;
        }
    }

    @Override
    protected void engineSetMode(String mode) throws NoSuchAlgorithmException {
        throw new NoSuchAlgorithmException("can't support mode " + mode);
    }

    @Override
    protected void engineSetPadding(String padding) throws NoSuchPaddingException {
        throw new NoSuchPaddingException("Padding " + padding + " unknown.");
    }

    @Override
    protected final byte[] engineWrap(Key key) throws IllegalBlockSizeException, InvalidKeyException {
        byte[] encoded = key.getEncoded();
        if (encoded == null) {
            throw new InvalidKeyException("Cannot wrap key, null encoding.");
        }
        try {
            return engineDoFinal(encoded, 0, encoded.length);
        } catch (BadPaddingException e) {
            throw new IllegalBlockSizeException(e.getMessage());
        }
    }

    @Override
    protected final Key engineUnwrap(byte[] wrapped, String algorithm, int type)
            throws InvalidKeyException, NoSuchAlgorithmException {
        try {
            byte[] encoded = engineDoFinal(wrapped, 0, wrapped.length);
            if (type == Cipher.SECRET_KEY) {
                return new SecretKeySpec(encoded, algorithm);
            }
            KeyFactory factory = KeyFactory.getInstance(algorithm);
            if (type == Cipher.PUBLIC_KEY) {
                return factory.generatePublic(new X509EncodedKeySpec(encoded));
            }
            return factory.generatePrivate(new PKCS8EncodedKeySpec(encoded));
        } catch (IllegalBlockSizeException | BadPaddingException | InvalidKeySpecException e) {
            throw new InvalidKeyException(dialect == Dialect.CONSCRYPT ? e.toString() : e.getMessage(), e);
        }
    }
}
