package com.android.org.bouncycastle.jce.provider;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import javax.crypto.CipherSpi;
import jdk.internal.crypto.BlockCipher;
import jdk.internal.crypto.BlockPipeline;
import jdk.internal.crypto.Chain;
import jdk.internal.crypto.Dialect;
import jdk.internal.crypto.Hash;
import jdk.internal.crypto.KeyStream;
import jdk.internal.crypto.Padding;
import jdk.internal.crypto.Pipeline;

/** The table of the ciphers that are based on a password. Each has a {@code SecretKeyFactory} of the same names. */
final class PasswordCipher {
    private static final String PKCS5 = "1.2.840.113549.1.5.";
    private static final String PKCS12 = "1.2.840.113549.1.12.1.";

    static final List<PasswordCipher> ALL = new ArrayList<>();
    /** The one whose factory is also named PBE. Bouncy Castle's key stores protect each key with it. */
    static final PasswordCipher DEFAULT;
    static final PasswordCipher TWOFISH;

    static {
        addPkcs5(Hash.MD5, BlockCipher.DES, 3, "");
        addPkcs5(Hash.MD5, BlockCipher.RC2, 6, "");
        addPkcs5(Hash.SHA1, BlockCipher.DES, 10, "");
        addPkcs5(Hash.SHA1, BlockCipher.RC2, 11, " PBEWITHSHAANDRC2-CBC");
        addPkcs12("PBEWithSHAAnd128BitRC4", PKCS12 + 1, null, 16, "128BITRC4");
        addPkcs12("PBEWithSHAAnd128BitRC4", PKCS12 + 2, null, 5, "40BITRC4");
        DEFAULT = addPkcs12("PBEwithSHAandDES3Key-CBC", PKCS12 + 3, BlockCipher.TRIPLE_DES, 24,
                "3-KEYTRIPLEDES-CBC", "3-KEYDESEDE-CBC", "3KEYTRIPLEDES", "DESEDE", "DESEDE-CBC");
        addPkcs12("PBEwithSHAandDES2Key-CBC", PKCS12 + 4, BlockCipher.TRIPLE_DES, 16,
                "2-KEYTRIPLEDES-CBC", "2-KEYDESEDE-CBC");
        addPkcs12("PBEwithSHAand128BitRC2-CBC", PKCS12 + 5, BlockCipher.RC2, 16, "128BITRC2-CBC");
        addPkcs12("PBEwithSHAand40BitRC2-CBC", PKCS12 + 6, BlockCipher.RC2, 5, "40BITRC2-CBC");
        TWOFISH = addPkcs12("PBEwithSHAandTwofish-CBC", null, BlockCipher.TWOFISH, 32, "TWOFISH-CBC");
        addAes(128, "2");
        addAes(192, "22");
        addAes(256, "42");
    }

    /** Its name and then its aliases, with spaces between them. */
    final String names;
    final Scheme scheme;
    /** Null for RC4. The others are used in CBC mode, with the padding of PKCS #7. */
    final BlockCipher cipher;

    private PasswordCipher(String names, Scheme scheme, BlockCipher cipher) {
        this.names = names;
        this.scheme = scheme;
        this.cipher = cipher;
    }

    private static PasswordCipher add(String names, Scheme scheme, BlockCipher cipher) {
        PasswordCipher entry = new PasswordCipher(names, scheme, cipher);
        ALL.add(entry);
        return entry;
    }

    private static void addPkcs5(Hash hash, BlockCipher cipher, int arc, String aliases) {
        String name = "PBEWITH" + hash + "AND" + cipher;
        Scheme scheme = new Scheme("PBEwith" + hash + "and" + cipher, PKCS5 + arc, Scheme.Kind.PKCS5, hash, 8, 8);
        add(name + " " + name + "-CBC" + aliases, scheme, cipher);
    }

    private static PasswordCipher addPkcs12(
            String keyName, String oid, BlockCipher cipher, int keyLength, String... spellings) {
        int ivLength = cipher == null ? 0 : cipher.blockSize;
        Scheme scheme = new Scheme(keyName, oid, Scheme.Kind.PKCS12, Hash.SHA1, keyLength, ivLength);
        return add(everyName(new String[] {"SHA", "SHA1"}, spellings), scheme, cipher);
    }

    private static void addAes(int bits, String lastArc) {
        String[] spellings = {bits + "BITAES-CBC-BC", bits + "BITAES-BC"};
        add(everyName(new String[] {"SHA", "SHA1", "SHA-1"}, spellings),
                aesScheme(Hash.SHA1, bits, "BC", "1.3.6.1.4.1.22554.1.1.2.1." + lastArc), BlockCipher.AES);
        add(everyName(new String[] {"SHA256", "SHA-256"}, spellings),
                aesScheme(Hash.SHA256, bits, "BC", "1.3.6.1.4.1.22554.1.2.1.2.1." + lastArc), BlockCipher.AES);
        add("PBEWITHMD5AND" + bits + "BITAES-CBC-OPENSSL", aesScheme(Hash.MD5, bits, "OpenSSL", null), BlockCipher.AES);
    }

    private static Scheme aesScheme(Hash hash, int bits, String origin, String oid) {
        Scheme.Kind kind = origin.equals("BC") ? Scheme.Kind.PKCS12 : Scheme.Kind.OPENSSL;
        return new Scheme("PBEWith" + hash + "And" + bits + "BitAES-CBC-" + origin, oid, kind, hash, bits / 8, 16);
    }

    private static String everyName(String[] hashes, String[] ciphers) {
        StringBuilder names = new StringBuilder();
        for (String hash : hashes) {
            for (String cipher : ciphers) {
                names.append(" PBEWITH").append(hash).append("AND").append(cipher);
            }
        }
        return names.substring(1);
    }

    /** The one that the provider lists under this name. */
    static PasswordCipher named(String name) {
        for (PasswordCipher entry : ALL) {
            if (entry.names.equals(name) || entry.names.startsWith(name + " ")) {
                return entry;
            }
        }
        throw new IllegalArgumentException("no password-based cipher is named " + name);
    }

    /** The one with this OID; otherwise null. */
    static PasswordCipher withOid(String oid) {
        for (PasswordCipher entry : ALL) {
            if (oid.equals(entry.scheme.oid)) {
                return entry;
            }
        }
        return null;
    }

    /** Whether its names are also those of {@code AlgorithmParameters}. */
    boolean hasParameters() {
        return scheme.kind == Scheme.Kind.PKCS12 || cipher == BlockCipher.RC2 && scheme.hash == Hash.SHA1;
    }

    CipherSpi create() {
        return cipher == null ? new PasswordRc4() : new ModeCipher(cipher, scheme);
    }

    /** Encrypts or decrypts a whole message for a key store. The password has been encoded. */
    byte[] run(boolean encrypts, byte[] password, byte[] salt, int rounds, byte[] input) throws IOException {
        return run(cipher, encrypts, scheme.derive(password, salt, rounds, scheme.keyLength, scheme.ivLength), input);
    }

    /** The same, with a key and IV that suit the cipher. */
    static byte[] run(BlockCipher cipher, boolean encrypts, KeyAndIv material, byte[] input) throws IOException {
        Pipeline pipeline;
        if (cipher == null) {
            pipeline = KeyStream.rc4(material.key);
        } else {
            Chain chain = new Chain(cipher, material.key, Chain.Mode.cbc(encrypts), material.iv);
            pipeline = new BlockPipeline(Dialect.BOUNCY_CASTLE, encrypts, chain, Padding.PKCS7, null);
        }
        byte[] output = new byte[pipeline.finalSize(input.length)];
        try {
            return Arrays.copyOf(output, pipeline.finish(input, 0, input.length, output, 0));
        } catch (GeneralSecurityException e) {
            throw new IOException(e);
        }
    }
}
