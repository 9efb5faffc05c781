//! needs: jdk
//! skip: eager checked: compiling this much of the library takes long, and the deopt mode does it
import java.security.*;
import java.security.spec.*;
import java.util.*;
import javax.crypto.*;
import javax.crypto.spec.*;

public class Crypto {
    static final byte[] TEXT = "attack at dawn, or a bit later".getBytes();

    static void show(String name, byte[] bytes) {
        System.out.println(name + " " + HexFormat.of().formatHex(bytes));
    }

    static void cipher(String name, int keyLength, AlgorithmParameterSpec parameters) throws Exception {
        Key key = new SecretKeySpec(TEXT, 0, keyLength, name.split("/")[0]);
        Cipher cipher = Cipher.getInstance(name);
        cipher.init(Cipher.ENCRYPT_MODE, key, parameters);
        byte[] secret = cipher.doFinal(TEXT);
        cipher.init(Cipher.DECRYPT_MODE, key, parameters);
        show(name + " " + Arrays.equals(cipher.doFinal(secret), TEXT), secret);
    }

    public static void main(String[] args) throws Exception {
        for (String name : List.of("MD5", "SHA-1", "SHA-256", "SHA-512")) {
            show(name, MessageDigest.getInstance(name).digest(TEXT));
        }
        Mac mac = Mac.getInstance("HmacSHA256");
        mac.init(new SecretKeySpec(TEXT, "HmacSHA256"));
        show("HMAC", mac.doFinal(TEXT));
        show("PBKDF2", SecretKeyFactory.getInstance("PBKDF2WithHmacSHA1").generateSecret(new PBEKeySpec("pass".toCharArray(), TEXT, 20, 128)).getEncoded());
        cipher("AES", 24, null);
        cipher("AES/CBC/PKCS5Padding", 16, new IvParameterSpec(new byte[16]));
        cipher("AES/GCM/NoPadding", 16, new GCMParameterSpec(128, new byte[12]));
        cipher("DES/ECB/PKCS5Padding", 8, null);
        cipher("DESede/CTR/NoPadding", 24, new IvParameterSpec(new byte[8]));

        System.out.println((new SecureRandom().nextLong() != new SecureRandom().nextLong()) + " " + UUID.randomUUID().version());
        System.out.println(SecureRandom.getInstance("SHA1PRNG").nextInt(1) + " " + KeyGenerator.getInstance("AES").generateKey().getAlgorithm());

        KeyPairGenerator generator = KeyPairGenerator.getInstance("RSA");
        generator.initialize(512);
        KeyPair pair = generator.generateKeyPair();
        Cipher rsa = Cipher.getInstance("RSA/ECB/PKCS1Padding");
        rsa.init(Cipher.ENCRYPT_MODE, KeyFactory.getInstance("RSA").generatePublic(new X509EncodedKeySpec(pair.getPublic().getEncoded())));
        byte[] secret = rsa.doFinal(TEXT);
        rsa.init(Cipher.DECRYPT_MODE, pair.getPrivate());
        System.out.println(new String(rsa.doFinal(secret)));
        sign("SHA256withRSA", pair);
        generator = KeyPairGenerator.getInstance("EC");
        generator.initialize(256);
        sign("SHA256withECDSA", generator.generateKeyPair());
        try {
            Cipher.getInstance("Caesar");
        } catch (NoSuchAlgorithmException expected) {
            System.out.println(expected.getMessage().endsWith(" Caesar"));
        }
    }

    static void sign(String name, KeyPair pair) throws Exception {
        Signature signature = Signature.getInstance(name);
        signature.initSign(pair.getPrivate());
        signature.update(TEXT);
        byte[] signed = signature.sign();
        signature.initVerify(pair.getPublic());
        signature.update(TEXT);
        System.out.println(name + " " + signature.verify(signed));
    }
}
