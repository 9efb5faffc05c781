import java.security.*;
import java.security.spec.AlgorithmParameterSpec;
import java.util.Arrays;
import javax.crypto.*;
import javax.crypto.spec.*;

final class Ciphers {
    static void run() {
        Show.show("providers", () -> Arrays.toString(Security.getProviders()));
        for (String name : new String[] {"CBC/PKCS7Padding", "CBC/ZeroBytePadding", "CBC/ISO7816-4Padding",
                "CBC/TBCPadding", "CTR/NoPadding", "CTR/PKCS5Padding", "CFB/NoPadding", "CFB24/PKCS5Padding",
                "OFB8/NoPadding", "CTS/NoPadding", "CBC/NoPadding", "ECB/NoPadding", "PCBC/NoPadding", "CBC/Foo"}) {
            cipher("AES/" + name, 16, Show.iv(16));
        }
        cipher("AES", 24, Show.iv(3));
        cipher("AES/ECB/PKCS7Padding", 16, null);
        cipher("AES/CTR/NoPadding", 16, Show.iv(12));
        cipher("AES/GCM/NoPadding", 16, Show.iv(12));
        cipher("AES/GCM/NoPadding", 16, Show.iv(16));
        cipher("AES/GCM/NoPadding", 24, new GCMParameterSpec(32, Show.MATERIAL, 0, 12));
        cipher("AES/GCM-SIV/NoPadding", 32, Show.iv(12));
        cipher("AES/CCM/NoPadding", 16, Show.iv(7));
        cipher("AES_256/CBC/PKCS5Padding", 16, Show.iv(16));
        cipher("DESede/CBC/PKCS5Padding", 16, Show.iv(8));
        cipher("DES", 8, null);
        cipher("DES", 9, null);
        cipher("Blowfish", 3, null);
        cipher("ARC4", 1, null);
        cipher("ChaCha20", 32, Show.iv(12));
        cipher("ChaCha20/Poly1305/NoPadding", 32, Show.iv(12));
        cipher("RC2", 16, null);
        habits();
        generators();
    }

    static void cipher(String name, int keyLength, AlgorithmParameterSpec spec) {
        Show.show(name, () -> Show.roundTrip(name, Show.key(keyLength), spec));
    }

    static Cipher decrypting(String name, AlgorithmParameterSpec spec) throws Exception {
        return Show.start(name, Cipher.DECRYPT_MODE, Show.key(16), spec);
    }

    static void habits() {
        for (String name : new String[] {"AES/ECB/PKCS5Padding", "AES"}) {
            Show.show(name + " of nothing", () -> decrypting(name, null).doFinal().length);
            Show.show(name + " of junk", () -> decrypting(name, null).doFinal(new byte[16]));
            Show.show(name + " holds a block", () -> Arrays.toString(decrypting(name, null).update(new byte[16])));
        }
        for (int length : new int[] {12, 16}) {
            IvParameterSpec iv = Show.iv(length);
            Show.show("GCM streams", () -> decrypting("AES/GCM/NoPadding", iv).update(new byte[50]).length);
            Show.show("GCM forgery", () -> decrypting("AES/GCM/NoPadding", iv).doFinal(new byte[50]));
        }
        Show.show("no IV", () -> decrypting("AES/CBC/PKCS5Padding", null));
        Show.show("nonce again", () -> {
            Cipher cipher = Show.start("AES/GCM/NoPadding", Cipher.ENCRYPT_MODE, Show.key(16), Show.iv(12));
            cipher.doFinal();
            Show.show("without init", cipher::doFinal);
            cipher.init(Cipher.ENCRYPT_MODE, Show.key(16), Show.iv(16));
            Show.show("other provider", cipher::getProvider);
            cipher.init(Cipher.ENCRYPT_MODE, Show.key(16), Show.iv(12));
            return cipher.getParameters().getEncoded();
        });
        Show.show("random padding", () -> {
            Cipher cipher = Show.start("AES/ECB/ISO10126Padding", Cipher.ENCRYPT_MODE, Show.key(16), null);
            return decrypting("AES/ECB/X9.23Padding", null).doFinal(cipher.doFinal(Show.MESSAGE));
        });
        Show.show("DESedeWrap", () -> {
            byte[] wrapped = Show.start("DESedeWrap", Cipher.WRAP_MODE, Show.key(24), Show.iv(8)).wrap(Show.key(8));
            Show.show("wrapped", () -> wrapped);
            Cipher cipher = Show.start("DESedeWrap", Cipher.UNWRAP_MODE, Show.key(24), null);
            return cipher.unwrap(wrapped, "DES", Cipher.SECRET_KEY).getEncoded();
        });
    }

    static void generators() {
        for (String name : new String[] {"AES", "DES", "DESede", "Blowfish", "RC4", "HMAC-SHA1", "HmacSHA512"}) {
            Show.show("key for " + name, () -> {
                SecretKey key = KeyGenerator.getInstance(name).generateKey();
                return key.getAlgorithm() + " " + key.getEncoded().length;
            });
        }
        Show.show("default random", () -> new SecureRandom().getAlgorithm());
        Show.show("strong random", () -> SecureRandom.getInstanceStrong().getProvider());
        Show.show("a seed repeats", () -> seeded() == seeded());
        Show.show("provider Crypto", () -> SecureRandom.getInstance("SHA1PRNG", "Crypto"));
        Show.show("MD5 of BC", () -> MessageDigest.getInstance("MD5", "BC"));
    }

    static long seeded() throws Exception {
        SecureRandom random = SecureRandom.getInstance("SHA1PRNG");
        random.setSeed(1);
        return random.nextLong();
    }
}

//> providers: [AndroidOpenSSL version 1.0, CertPathProvider version 1.0, BC version 1.68, HarmonyJSSE version 1.0]
//> AES/CBC/PKCS7Padding: AndroidOpenSSL 928d66b9b86fd9ffaeb377a51290f48a98b4018e71dd14b875e415f2915f6b52
//> AES/CBC/ZeroBytePadding: BC 928d66b9b86fd9ffaeb377a51290f48abfc6e0818a7f204c8fd2b8a9cdf8c295
//> AES/CBC/ISO7816-4Padding: BC 928d66b9b86fd9ffaeb377a51290f48a012b2547d17e9fa15d77c5182df76cab
//> AES/CBC/TBCPadding: BC 928d66b9b86fd9ffaeb377a51290f48abfc6e0818a7f204c8fd2b8a9cdf8c295
//> AES/CTR/NoPadding: AndroidOpenSSL a7122b3d9c1c9563a2f449fde795226d2d0c22
//> AES/CTR/PKCS5Padding: BC a7122b3d9c1c9563a2f449fde795226d2d0c2230bc6c4c3478489f1879a8c8e3
//> AES/CFB/NoPadding: BC a7122b3d9c1c9563a2f449fde795226d0399cd
//> AES/CFB24/PKCS5Padding: BC a7122b36fb602a79f37d996496731422dda49ef9ad
//> AES/OFB8/NoPadding: BC a7cbd266924c07e9f2aa01e8d09b404d882799
//> AES/CTS/NoPadding: BC bfc6e0818a7f204c8fd2b8a9cdf8c295928d66
//> AES/CBC/NoPadding: IllegalBlockSizeException
//> AES/ECB/NoPadding: InvalidAlgorithmParameterException
//> AES/PCBC/NoPadding: NoSuchAlgorithmException
//> AES/CBC/Foo: NoSuchAlgorithmException
//> AES: BC 2f0f148e6b2b472dea6bc0ba614a804b5e594bb1c3922115034e4ae299b0517c
//> AES/ECB/PKCS7Padding: AndroidOpenSSL f650378914dc047e24a4d219784a9dbd1fc8525a198b9943613c7fdebe8da49a
//> AES/CTR/NoPadding: BC 3cd0cd2a185d5552509cf12219a975c3637e68
//> AES/GCM/NoPadding: AndroidOpenSSL e0ff09a794a930f15af0a9d3cbe930786c42946dbece0a8d20992ca4ae646480bcfe2a
//> AES/GCM/NoPadding: BC 701afcb5cd8be76bc7554cc520961f845fe9e42b0c6da85d3664848eef8dfe387b8240
//> AES/GCM/NoPadding: BC b558837e049628089f870c04b08917cd4221f81030e795
//> AES/GCM-SIV/NoPadding: AndroidOpenSSL 0860653aefd9c653432e4f5a60feecee897aa789511fbcffc5b9987bf9f04f031483ae
//> AES/CCM/NoPadding: BC 373bfaa98177d36e43db5ec06a96822366065d361febcb190a6af8
//> AES_256/CBC/PKCS5Padding: InvalidKeyException
//> DESede/CBC/PKCS5Padding: AndroidOpenSSL 4f3add17db9e3b1ba6592e19a5d2e742ace3c9f2a835301f
//> DES: BC c0b28cdf8dccd0bb0f9d433cbedfc8150fe5412c7913d8b1
//> DES: InvalidKeyException
//> Blowfish: BC 6eebd83adfcd54e107abd1542200c4258b471a0cecc1f6ed
//> ARC4: AndroidOpenSSL e90bd2e1a010f44640df86158608729ae0690d
//> ChaCha20: AndroidOpenSSL 0201a28f237c2f61808a677cbf99824885f849
//> ChaCha20/Poly1305/NoPadding: AndroidOpenSSL 6d083a43b38d3a25799148d18f6886da6fe924e39ac70c28dccc80bc9b62ebc4d5f222
//> RC2: NoSuchAlgorithmException
//> AES/ECB/PKCS5Padding of nothing: 0
//> AES/ECB/PKCS5Padding of junk: BadPaddingException
//> AES/ECB/PKCS5Padding holds a block: []
//> AES of nothing: IllegalBlockSizeException
//> AES of junk: BadPaddingException
//> AES holds a block: null
//> GCM streams: 0
//> GCM forgery: AEADBadTagException
//> GCM streams: 32
//> GCM forgery: AEADBadTagException
//> no IV: InvalidAlgorithmParameterException
//> without init: IllegalStateException
//> other provider: BC version 1.68
//> nonce again: 3011040c6768696a6b6c6d6e6f707172020110
//> random padding: 61747461636b206174206461776e2c20676f21
//> wrapped: 5e1f26c743f6535d16e04b83a680bee2456f203839977f58
//> DESedeWrap: 3031323334353637
//> key for AES: AES 16
//> key for DES: DES 8
//> key for DESede: DESEDE 24
//> key for Blowfish: Blowfish 16
//> key for RC4: ARC4 16
//> key for HMAC-SHA1: HmacSHA1 20
//> key for HmacSHA512: HmacSHA512 64
//> default random: SHA1PRNG
//> strong random: AndroidOpenSSL version 1.0
//> a seed repeats: false
//> provider Crypto: NoSuchProviderException
//> MD5 of BC: NoSuchAlgorithmException
