import java.security.Key;
import java.security.spec.AlgorithmParameterSpec;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.concurrent.Callable;
import javax.crypto.Cipher;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;

final class Show {
    static final byte[] MATERIAL = "0123456789abcdefghijklmnopqrstuvwxyz".getBytes();
    static final byte[] MESSAGE = "attack at dawn, go!".getBytes();

    /** Prints a result, or the class of the exception that came instead. */
    static void show(String label, Callable<Object> body) {
        String text;
        try {
            Object result = body.call();
            text = result instanceof byte[] bytes ? HexFormat.of().formatHex(bytes) : String.valueOf(result);
        } catch (Exception e) {
            Class<?> standard = e.getClass();
            while (!standard.getName().startsWith("java")) {
                standard = standard.getSuperclass();
            }
            text = standard.getSimpleName();
        }
        System.out.println(label + ": " + text);
    }

    static byte[] hex(String digits) {
        return HexFormat.of().parseHex(digits);
    }

    /** Android does not look at the name of a key's algorithm. */
    static SecretKeySpec key(int length) {
        return new SecretKeySpec(MATERIAL, 0, length, "AES/ECB/PKCS7Padding");
    }

    static IvParameterSpec iv(int length) {
        return new IvParameterSpec(MATERIAL, 16, length);
    }

    static Cipher start(String name, int mode, Key key, AlgorithmParameterSpec spec) throws Exception {
        Cipher cipher = Cipher.getInstance(name);
        cipher.init(mode, key, spec);
        return cipher;
    }

    /** Encrypts the message and decrypts it again; gives the provider and the ciphertext. */
    static String roundTrip(String name, Key key, AlgorithmParameterSpec spec) throws Exception {
        Cipher cipher = start(name, Cipher.ENCRYPT_MODE, key, spec);
        byte[] sealed = cipher.doFinal(MESSAGE);
        cipher.init(Cipher.DECRYPT_MODE, key, spec);
        if (!Arrays.equals(cipher.doFinal(sealed), MESSAGE)) {
            throw new AssertionError(name + " does not decrypt what it encrypted");
        }
        return cipher.getProvider().getName() + " " + HexFormat.of().formatHex(sealed);
    }
}
