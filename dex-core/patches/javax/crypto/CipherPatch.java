package javax.crypto;

import java.security.NoSuchAlgorithmException;
import java.security.Provider;

/** A cipher chooses its provider as Android's does: see {@link ChoosingCipher}. */
final class CipherPatch {
    private CipherPatch() {}

    public static Cipher getInstance(String transformation) throws NoSuchAlgorithmException {
        return new Cipher(new ChoosingCipher(transformation, null), transformation);
    }

    public static Cipher getInstance(String transformation, Provider provider) throws NoSuchAlgorithmException {
        if (provider == null) {
            throw new IllegalArgumentException("Missing provider");
        }
        return new Cipher(new ChoosingCipher(transformation, provider), transformation);
    }

    public static Provider getProvider(Cipher self) {
        return get_spi(self) instanceof ChoosingCipher cipher ? cipher.provider() : call_getProvider(self);
    }

    private static native Provider call_getProvider(Cipher self);

    private static native CipherSpi get_spi(Cipher self);
}
