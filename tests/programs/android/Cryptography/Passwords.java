import java.security.spec.AlgorithmParameterSpec;
import javax.crypto.*;
import javax.crypto.spec.*;

final class Passwords {
    static final char[] PASSWORD = "open s\u00e9same \u20ac".toCharArray();
    static final byte[] SALT = "saltsalt".getBytes();
    static final PBEKeySpec BARE = new PBEKeySpec(PASSWORD);
    static final PBEKeySpec SALTED = new PBEKeySpec(PASSWORD, Show.MATERIAL, 3, 256);
    static final PBEParameterSpec ROUNDS = new PBEParameterSpec(SALT, 5);

    static void run() {
        for (String name : new String[] {"PBEWithMD5AndDES", "PBEWithSHA1AndRC2", "PBEWithSHA1AndDESede",
                "PBEWithSHAAnd2-KeyTripleDES-CBC", "PBEWithSHAAnd40BitRC4", "PBEWithSHAAndTwofish-CBC",
                "PBEWithSHA256And256BitAES-CBC-BC", "PBEWithMD5And192BitAES-CBC-OpenSSL"}) {
            cipher(name, name, BARE, ROUNDS);
        }
        // The salt of a key wins over that of the parameters, and the key's scheme over the cipher's.
        cipher("PBEWithMD5AndDES", "PBEWithMD5AndDES", SALTED, ROUNDS);
        cipher("PBEWithMD5AndDES", "PBEWithMD5AndDES", BARE, null);
        cipher("PBEWithMD5AndDES", "PBEWithMD5AndDES/CBC/PKCS5Padding", BARE, ROUNDS);
        cipher("PBEWithSHAAnd128BitAES-CBC-BC", "AES/CBC/PKCS5Padding", BARE, ROUNDS);
        cipher("PBKDF2WithHmacSHA256", "AES/CBC/PKCS5Padding", SALTED, Show.iv(16));
        cipher("PBEWithHmacSHA256AndAES_256", "PBEWithHmacSHA256AndAES_256", SALTED, Show.iv(16));
        cipher("PBEWithHmacSHA1AndAES_128", "AES/CBC/PKCS5Padding", new PBEKeySpec("short".toCharArray()),
                new PBEParameterSpec(SALT, 5, Show.iv(16)));

        for (String name : new String[] {"PBKDF2WithHmacSHA1", "PBKDF2WithHmacSHA1And8bit", "PBEWithMD5AndDES"}) {
            Show.show(name + " key", () -> key(name, SALTED).getEncoded());
        }
        Show.show("no salt", () -> key("PBKDF2WithHmacSHA1", BARE));
        Show.show("no password", () -> key("PBKDF2WithHmacSHA1", new PBEKeySpec(null, SALT, 1, 128)));
        Show.show("MAC", () -> {
            Mac mac = Mac.getInstance("PBEwithHmacSHA1");
            mac.init(key("PBEwithHmacSHA1", BARE), ROUNDS);
            return mac.doFinal(Show.MESSAGE);
        });
        Show.show("DES parity", () -> {
            return SecretKeyFactory.getInstance("DES").generateSecret(new DESKeySpec(Show.MATERIAL)).getEncoded();
        });
    }

    static SecretKey key(String factory, PBEKeySpec spec) throws Exception {
        return SecretKeyFactory.getInstance(factory).generateSecret(spec);
    }

    static void cipher(String factory, String name, PBEKeySpec password, AlgorithmParameterSpec spec) {
        Show.show(name, () -> Show.roundTrip(name, key(factory, password), spec));
    }
}

//> PBEWithMD5AndDES: BC 1e1e9a5c6e10c36409fdf5fb67948bb718cd31403d2089cd
//> PBEWithSHA1AndRC2: BC c915a9e3e4ba07f7688ae0f0191cace9b3ab12b856c74a11
//> PBEWithSHA1AndDESede: BC f8c9a6957424cd521c46ecfa06439dc957341e50197fc9f4
//> PBEWithSHAAnd2-KeyTripleDES-CBC: BC fa061945aac4fa85ad73a6dd89370724ef4ca5182c490ca2
//> PBEWithSHAAnd40BitRC4: BC 5e7bd61f0883318b444882fcea5ecacb0192e7
//> PBEWithSHAAndTwofish-CBC: BC 681553e88b87396d43fe532fe2b052034bb09174fc5b9988f3ff74acb8327fbf
//> PBEWithSHA256And256BitAES-CBC-BC: BC 20c3de6d33ef8844b04f694696dbb83be6cd600b167524ed31214608a31b1a88
//> PBEWithMD5And192BitAES-CBC-OpenSSL: BC d8c05866eab6a2fb38b9d0f582daf7f34c843c29af2f163820345fd455aa7449
//> PBEWithMD5AndDES: BC ec734f15949d71b7c5f1b1454875bf76854a384f6343d425
//> PBEWithMD5AndDES: InvalidAlgorithmParameterException
//> PBEWithMD5AndDES/CBC/PKCS5Padding: BC 1e1e9a5c6e10c36459f052137ab13b9c17ec88107a3a79dd
//> AES/CBC/PKCS5Padding: BC 54f5b984cd27940d76c3e295508a50260aa238191a7fadf4e6cd33a2d7d335a7
//> AES/CBC/PKCS5Padding: AndroidOpenSSL e8103f885fa44ed22dbbe30b5a6506b6e37543baea50c4a133bc14629c957901
//> PBEWithHmacSHA256AndAES_256: AndroidOpenSSL e8103f885fa44ed22dbbe30b5a6506b6e37543baea50c4a133bc14629c957901
//> AES/CBC/PKCS5Padding: BC d1eec2af791096490a057bd448fabc0c2f031437bb11976ebc1ab574d679762e
//> PBKDF2WithHmacSHA1 key: 4330f74609d88625d26b2602bcd35c6fa3954191b8b580c0c00b58d21869f897
//> PBKDF2WithHmacSHA1And8bit key: d22fcb294a729f168eb5e95fa4f12666f475be1b7e836e44113aafdd1b52a3f6
//> PBEWithMD5AndDES key: 371a757c8c4f1326
//> no salt: InvalidKeySpecException
//> no password: InvalidKeySpecException
//> MAC: f48632d99fbdaef29541c2054f09bd7ff543f707
//> DES parity: 3031323334353637
