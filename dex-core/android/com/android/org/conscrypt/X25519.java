package com.android.org.conscrypt;

import java.security.InvalidAlgorithmParameterException;
import java.security.InvalidKeyException;
import java.security.Key;
import java.security.KeyPair;
import java.security.KeyPairGeneratorSpi;
import java.security.NoSuchAlgorithmException;
import java.security.Provider;
import java.security.ProviderException;
import java.security.SecureRandom;
import java.security.spec.AlgorithmParameterSpec;
import javax.crypto.KeyAgreement;
import jdk.internal.crypto.JdkProviders;

/** The algorithm XDH, which on Android is X25519 alone. Its keys and arithmetic are the JDK's. */
final class X25519 {
    private X25519() {}

    private static Provider.Service service(String type) {
        Provider.Service service = JdkProviders.service("SunEC", type, "X25519");
        if (service == null) {
            throw new ProviderException("X25519 needs a JDK that has the module jdk.crypto.ec");
        }
        return service;
    }

    static Object keyFactory() throws NoSuchAlgorithmException {
        return service("KeyFactory").newInstance(null);
    }

    static byte[] agree(Key own, Key other) throws InvalidKeyException {
        try {
            KeyAgreement agreement = KeyAgreement.getInstance("X25519", service("KeyAgreement").getProvider());
            agreement.init(own);
            agreement.doPhase(other, true);
            return agreement.generateSecret();
        } catch (NoSuchAlgorithmException e) {
            throw new ProviderException(e);
        }
    }

    static final class KeyPairs extends KeyPairGeneratorSpi {
        private final KeyPairGeneratorSpi jdk;

        KeyPairs() throws NoSuchAlgorithmException {
            jdk = (KeyPairGeneratorSpi) service("KeyPairGenerator").newInstance(null);
        }

        /** There is only one size, and Android does not look at the one that is asked for. */
        @Override
        public void initialize(int bits, SecureRandom random) {}

        @Override
        public void initialize(AlgorithmParameterSpec spec, SecureRandom random)
                throws InvalidAlgorithmParameterException {
            jdk.initialize(spec, new SecureRandom());
        }

        @Override
        public KeyPair generateKeyPair() {
            return jdk.generateKeyPair();
        }
    }
}
