import java.security.*;
import java.util.Arrays;
import javax.crypto.*;
import javax.crypto.spec.*;

/** Published test vectors. A wrong result throws. */
final class Vectors {
    static final String NIST_KEY = "2b7e151628aed2a6abf7158809cf4f3c";
    static final String NIST_TEXT = "6bc1bee22e409f96e93d7e117393172aae2d8a571e03ac9c9eb76fac45af8e51";
    static final String COUNTING = "000102030405060708090a0b0c0d0e0f";
    static final String ZEROS = "00".repeat(16);

    static int count;

    static void run() throws Exception {
        // RFC 1321 and FIPS 180.
        digest("MD5", "900150983cd24fb0d6963f7d28e17f72");
        digest("SHA-1", "a9993e364706816aba3e25717850c26c9cd0d89d");
        digest("SHA-224", "23097d223405d8228642a477bda255b32aadbce4bda0b3f7e36c9da7");
        digest("SHA-256", "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
        digest("SHA-384", "cb00753f45a35e8bb5a03d699ac65007272c32ab0eded1631a8b605a43ff5bed"
                + "8086072ba1e7cc2358baeca134c825a7");
        digest("SHA-512", "ddaf35a193617abacc417349ae20413112e6fa4e89a97ea20a9eeee64b55d39a"
                + "2192992a274fc1a836ba3c23a3feebbd454d4423643ce80e2a9ac94fa54ca49f");
        // RFC 4231, RFC 4493 and RFC 6070.
        mac("HmacSHA256", "0b".repeat(20), "4869205468657265",
                "b0344c61d8db38535ca8afceaf0bf12b881dc200c9833da726e9376c2e32cff7");
        mac("AESCMAC", NIST_KEY, "", "bb1d6929e95937287fa37d129b756746");
        mac("AESCMAC", NIST_KEY, NIST_TEXT.substring(0, 32), "070a16b46b4d4144f79bdd9dd04a287c");
        PBEKeySpec password = new PBEKeySpec("password".toCharArray(), "salt".getBytes(), 2, 160);
        check("PBKDF2", Passwords.key("PBKDF2WithHmacSHA1", password).getEncoded(),
                "ea6c014dc72d6f8ccd1ed92ace1d41f0d8de8957");
        // NIST SP 800-38A.
        cipher("AES/CBC/NoPadding", NIST_KEY, COUNTING, "", NIST_TEXT,
                "7649abac8119b246cee98e9b12e9197d5086cb9b507219ee95db113a917678b2");
        cipher("AES/CFB/NoPadding", NIST_KEY, COUNTING, "", NIST_TEXT,
                "3b3fd92eb72dad20333449f8e83cfb4ac8a64537a0b3a93fcde3cdad9f1ce58b");
        cipher("AES/OFB/NoPadding", NIST_KEY, COUNTING, "", NIST_TEXT,
                "3b3fd92eb72dad20333449f8e83cfb4a7789508d16918f03f53c52dac54ed825");
        cipher("AES/CTR/NoPadding", NIST_KEY, "f0f1f2f3f4f5f6f7f8f9fafbfcfdfeff", "", NIST_TEXT,
                "874d6191b620e3261bef6864990db6ce9806f66b7970fdff8617187bb9fffdff");
        // The specification of GCM, RFC 8452, RFC 3610, RFC 3394 and RFC 8439.
        cipher("AES/GCM/NoPadding", ZEROS, "00".repeat(12), "", ZEROS,
                "0388dace60b6a392f328c2b971b2fe78ab6e47d42cec13bdf53a67b21257bddf");
        cipher("AES/GCM-SIV/NoPadding", "01" + "00".repeat(15), "03" + "00".repeat(11), "", "0100000000000000",
                "b5d839330ac7b786578782fff6013b815b287c22493a364c");
        cipher("AES/CCM/NoPadding", "c0c1c2c3c4c5c6c7c8c9cacbcccdcecf", "00000003020100a0a1a2a3a4a5",
                "0001020304050607", "08090a0b0c0d0e0f101112131415161718191a1b1c1d1e",
                "588c979a61c663d2f066d0c2c0f989806d5f6b61dac38417e8d12cfdf926e0");
        cipher("AESWrap", COUNTING, null, "", "00112233445566778899aabbccddeeff",
                "1fa68b0a8112b447aef34bd8fb5a7b829d3e862371d2cfe5");
        cipher("ChaCha20", ZEROS + ZEROS, "00".repeat(12), "", ZEROS, "76b8e0ada0f13d90405d6ae55386bd28");
        // RFC 6229, and Eric Young's vectors for DES and Blowfish.
        cipher("RC4", "0102030405", null, "", ZEROS, "b2396305f03dc027ccc3524a0a1118a8");
        cipher("DES/ECB/NoPadding", "00".repeat(8), null, "", "00".repeat(8), "8ca64de9c1b123a7");
        cipher("Blowfish/ECB/NoPadding", "00".repeat(8), null, "", "00".repeat(8), "4ef997456198dd78");
        System.out.println(count + " vectors agree");
    }

    static void check(String name, byte[] result, String expected) {
        if (!Arrays.equals(result, Show.hex(expected))) {
            throw new AssertionError(name + " does not give " + expected);
        }
        count++;
    }

    static void digest(String name, String ofAbc) throws Exception {
        check(name, MessageDigest.getInstance(name).digest("abc".getBytes()), ofAbc);
    }

    static void mac(String name, String key, String message, String expected) throws Exception {
        Mac mac = Mac.getInstance(name);
        mac.init(new SecretKeySpec(Show.hex(key), name));
        check(name, mac.doFinal(Show.hex(message)), expected);
    }

    static void cipher(String name, String key, String iv, String associated, String plain, String sealed)
            throws Exception {
        for (int mode : new int[] {Cipher.ENCRYPT_MODE, Cipher.DECRYPT_MODE}) {
            IvParameterSpec spec = iv == null ? null : new IvParameterSpec(Show.hex(iv));
            Cipher cipher = Show.start(name, mode, new SecretKeySpec(Show.hex(key), name), spec);
            cipher.updateAAD(Show.hex(associated));
            boolean encrypts = mode == Cipher.ENCRYPT_MODE;
            check(name, cipher.doFinal(Show.hex(encrypts ? plain : sealed)), encrypts ? sealed : plain);
        }
    }
}

//> 34 vectors agree
