package library;

import java.security.GeneralSecurityException;
import javax.crypto.Cipher;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import support.Random;
import support.Workload;

/** Encrypts and decrypts messages of 64 bytes to 64 KB with AES-128-CBC. */
public final class AesCbc implements Workload {
    private final byte[] data = new Random(1).bytes(1 << 16);
    private final SecretKeySpec key = new SecretKeySpec(data, 0, 16, "AES");
    private final Cipher cipher = Cipher.getInstance("AES/CBC/PKCS5Padding");

    public AesCbc() throws GeneralSecurityException {}

    @Override
    public long run() {
        long sum = 0;
        for (int i = 0; i < 44; i++) {
            IvParameterSpec iv = new IvParameterSpec(data, i, 16);
            try {
                cipher.init(Cipher.ENCRYPT_MODE, key, iv);
                byte[] sealed = cipher.doFinal(data, 0, 64 << i % 11);
                cipher.init(Cipher.DECRYPT_MODE, key, iv);
                sum = sum * 31 + sealed[sealed.length - 1] + cipher.doFinal(sealed)[i];
            } catch (GeneralSecurityException e) {
                throw new IllegalStateException(e);
            }
        }
        return sum;
    }
}
