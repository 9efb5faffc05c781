package library;

import java.security.GeneralSecurityException;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import support.Random;
import support.Workload;

/** Seals and opens messages of 64 bytes to 64 KB with AES-256-GCM, each with a nonce of its own. */
public final class AesGcm implements Workload {
    private final byte[] data = new Random(1).bytes(1 << 16);
    private final SecretKeySpec key = new SecretKeySpec(data, 0, 32, "AES");
    private final Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");

    public AesGcm() throws GeneralSecurityException {}

    @Override
    public long run() {
        long sum = 0;
        for (int i = 0; i < 44; i++) {
            GCMParameterSpec nonce = new GCMParameterSpec(128, data, i, 12);
            try {
                cipher.init(Cipher.ENCRYPT_MODE, key, nonce);
                byte[] sealed = cipher.doFinal(data, 0, 64 << i % 11);
                cipher.init(Cipher.DECRYPT_MODE, key, nonce);
                sum = sum * 31 + sealed[sealed.length - 1] + cipher.doFinal(sealed)[i];
            } catch (GeneralSecurityException e) {
                throw new IllegalStateException(e);
            }
        }
        return sum;
    }
}
