package com.android.org.bouncycastle.jce.provider;

import com.android.org.conscrypt.RsaKeyFactory;
import com.android.org.conscrypt.RsaKeyPairs;
import com.android.org.conscrypt.RsaParameters;
import java.security.AlgorithmParametersSpi;
import java.security.GeneralSecurityException;
import java.security.Key;
import java.security.KeyPairGeneratorSpi;
import java.security.NoSuchAlgorithmException;
import java.security.Provider;
import java.security.SecureRandom;
import javax.crypto.CipherSpi;
import javax.crypto.SecretKey;
import jdk.internal.crypto.BlockCipher;
import jdk.internal.crypto.Dialect;
import jdk.internal.crypto.Hash;
import jdk.internal.crypto.IvParameters;
import jdk.internal.crypto.JdkProviders;
import jdk.internal.crypto.RandomKeys;
import jdk.internal.crypto.TableProvider;

/** The provider BC, with the part of Bouncy Castle's algorithms that Android 14 keeps. */
public final class BouncyCastleProvider extends TableProvider {
    private static final long serialVersionUID = 1;

    private static final String NIST = "2.16.840.1.101.3.4.";
    private static final String DSA_OIDS = " 1.2.840.10040.4.1 1.2.840.10040.4.3 1.3.14.3.2.27";
    private static final String BLOWFISH = "BLOWFISH" + bothForms("1.3.6.1.4.1.3029.1.1.2");

    /** A provider of the same name that the program has tried to add; otherwise null. */
    private transient volatile Provider rival;

    public BouncyCastleProvider() {
        super("BC", "1.68", "BouncyCastle Security Provider v1.68");
        add("Cipher", "AES " + NIST + "2 " + NIST + "22 " + NIST + "42", "BLOWFISH", "DES", "DESEDE TDEA",
                "AESWRAP AESKW" + bothForms(NIST + "1.5") + bothForms(NIST + "1.25") + bothForms(NIST + "1.45"),
                "DESEDEWRAP TDEAWRAP 1.2.840.113549.1.9.16.3.6", "RSA RSA//NOPADDING RSA//RAW RSA/RAW");
        add("KeyGenerator", "ARC4 RC4 1.2.840.113549.3.4", BLOWFISH, "DES");
        add("SecretKeyFactory", "DES");
        add("AlgorithmParameters", BLOWFISH, "DES" + bothForms("1.3.14.3.2.7"), "PSS");
        addPasswordAlgorithms();
        addPublicKeyAlgorithms();
        add("KeyStore", "BKS", "BouncyCastle UBER", "PKCS12");
        add("CertPathBuilder", "PKIX");
        add("CertPathValidator", "PKIX");
        add("CertStore", "Collection");
    }

    private void addPasswordAlgorithms() {
        StringBuilder parameters = new StringBuilder("PKCS12PBE");
        for (PasswordCipher cipher : PasswordCipher.ALL) {
            String names = cipher.names + (cipher.scheme.oid == null ? "" : bothForms(cipher.scheme.oid));
            add("Cipher", names);
            add("SecretKeyFactory", cipher == PasswordCipher.DEFAULT ? names + " PBE" : names);
            if (cipher.hasParameters()) {
                parameters.append(' ').append(names);
            }
        }
        add("AlgorithmParameters", parameters + " PBEWITHSHAANDRC2 PBEWITHSHAANDRC4 PBEWITHSHAANDTWOFISH"
                + " PBEWITHSHAAND2-KEYTRIPLEDES PBEWITHSHAAND3-KEYTRIPLEDES"
                + " PBEWITHSHAANDDES2KEY-CBC PBEWITHSHAANDDES3KEY-CBC");
        for (String hash : new String[] {"SHA1", "SHA224", "SHA256", "SHA384", "SHA512"}) {
            String[] withAes = {"PBEWithHmac" + hash + "AndAES_128", "PBEWithHmac" + hash + "AndAES_256"};
            add("SecretKeyFactory", withAes);
            add("AlgorithmParameters", withAes);
            String alias = hash.equals("SHA1") ? " PBKDF2WithHmacSHA1AndUTF8" : "";
            add("SecretKeyFactory", "PBKDF2WithHmac" + hash + alias);
        }
        add("SecretKeyFactory", "PBKDF2WithHmacSHA1And8BIT PBKDF2with8BIT PBKDF2withASCII",
                "PBEWITHHMACSHA1 PBEWITHHMACSHA " + Hash.SHA1.oid);
        add("Mac", "PBEWITHHMACSHA " + Hash.SHA1.oid, "PBEWITHHMACSHA1");
    }

    private void addPublicKeyAlgorithms() {
        for (String type : new String[] {"KeyFactory", "KeyPairGenerator"}) {
            add(type, "DH DIFFIEHELLMAN 1.2.840.10046.2.1 1.2.840.113549.1.3.1", "DSA" + DSA_OIDS,
                    "RSA 1.2.840.113549.1.1.1 1.2.840.113549.1.1.7 2.5.8.1.1");
        }
        add("AlgorithmParameters", "DH DIFFIEHELLMAN", "DSA" + DSA_OIDS);
        add("AlgorithmParameterGenerator", "DH DIFFIEHELLMAN", "DSA" + DSA_OIDS);
        add("KeyAgreement", "DH DIFFIEHELLMAN");
        add("Signature", "NONEWITHDSA RAWDSA",
                "SHA1withDSA DSA DSAwithSHA1 SHA/DSA" + DSA_OIDS
                        + " 1.3.14.3.2.26with1.2.840.10040.4.1 1.3.14.3.2.26with1.2.840.10040.4.3",
                "SHA224WITHDSA SHA224/DSA" + bothForms(NIST + "3.1"),
                "SHA256WITHDSA SHA256/DSA" + bothForms(NIST + "3.2"));
    }

    /**
     * Learns of a provider that could not be added, because this one has its name. A program that brings all of Bouncy
     * Castle then gets its algorithms, and not an exception for each that Android lacks.
     */
    public void noteRival(Provider other) {
        if (!(other instanceof BouncyCastleProvider)) {
            rival = other;
        }
    }

    @Override
    public Service getService(String type, String algorithm) {
        Provider other = rival;
        Service service = other == null ? null : other.getService(type, algorithm);
        return service != null ? service : super.getService(type, algorithm);
    }

    @Override
    protected boolean takesKey(String type, String algorithm, Key key) {
        return !type.equals("Cipher") || !algorithm.startsWith("AES") || key instanceof SecretKey;
    }

    @Override
    protected Object create(String type, String algorithm, Object parameter) throws GeneralSecurityException {
        return switch (type) {
            case "Cipher" -> cipher(algorithm);
            case "Mac" -> new PasswordMac();
            case "SecretKeyFactory" -> new SecretKeys(algorithm);
            case "KeyGenerator" ->
                    new RandomKeys(Dialect.BOUNCY_CASTLE, algorithm.equals("BLOWFISH") ? "Blowfish" : algorithm);
            case "AlgorithmParameters" -> parameters(algorithm);
            case "Signature" -> new DsaSignature(Hash.within(algorithm));
            case "KeyAgreement" -> new DhAgreement();
            case "KeyFactory" -> switch (algorithm) {
                case "RSA" -> new RsaKeyFactory(true);
                case "DSA" -> new sun.security.provider.DSAKeyFactory();
                default -> new com.sun.crypto.provider.DHKeyFactory();
            };
            case "KeyPairGenerator" -> switch (algorithm) {
                case "RSA" -> new RsaKeyPairs(Dialect.BOUNCY_CASTLE);
                case "DSA" -> dsaKeyPairs();
                default -> new DhKeyPairs();
            };
            case "AlgorithmParameterGenerator" ->
                    JdkProviders.service(algorithm.equals("DSA") ? "SUN" : "SunJCE", type, algorithm).newInstance(null);
            case "KeyStore" -> algorithm.equals("PKCS12") ? new Pkcs12Store() : new BksStore(!algorithm.equals("BKS"));
            default -> JdkProviders.service("SUN", type, algorithm).newInstance(parameter);
        };
    }

    private static CipherSpi cipher(String algorithm) {
        return switch (algorithm) {
            case "AES" -> new ModeCipher(BlockCipher.AES);
            case "BLOWFISH" -> new ModeCipher(BlockCipher.BLOWFISH);
            case "DES" -> new ModeCipher(BlockCipher.DES);
            case "DESEDE" -> new ModeCipher(BlockCipher.TRIPLE_DES);
            case "AESWRAP" -> new KeyWrap(BlockCipher.AES);
            case "DESEDEWRAP" -> new KeyWrap(BlockCipher.TRIPLE_DES);
            case "RSA" -> new RsaBlockCipher();
            default -> PasswordCipher.named(algorithm).create();
        };
    }

    private static AlgorithmParametersSpi parameters(String algorithm) {
        return switch (algorithm) {
            case "BLOWFISH" -> new IvParameters(Dialect.BOUNCY_CASTLE, "Blowfish IV");
            case "DES" -> new IvParameters(Dialect.BOUNCY_CASTLE, "IV Parameters");
            case "DH" -> new com.sun.crypto.provider.DHParameters();
            case "DSA" -> new sun.security.provider.DSAParameters();
            case "PSS" -> new RsaParameters.ForPss();
            case "PKCS12PBE" -> new PasswordParameters.Pkcs12();
            default -> new PasswordParameters.Pbes2(Scheme.named(algorithm));
        };
    }

    private static KeyPairGeneratorSpi dsaKeyPairs() throws NoSuchAlgorithmException {
        Object generator = JdkProviders.service("SUN", "KeyPairGenerator", "DSA").newInstance(null);
        KeyPairGeneratorSpi keyPairs = (KeyPairGeneratorSpi) generator;
        keyPairs.initialize(1024, new SecureRandom());
        return keyPairs;
    }
}
