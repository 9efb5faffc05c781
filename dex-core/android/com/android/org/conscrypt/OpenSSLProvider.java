package com.android.org.conscrypt;

import java.security.AlgorithmParametersSpi;
import java.security.GeneralSecurityException;
import java.security.Key;
import java.security.SignatureSpi;
import java.security.interfaces.RSAKey;
import java.util.ArrayList;
import java.util.List;
import jdk.internal.crypto.Cmac;
import jdk.internal.crypto.Dialect;
import jdk.internal.crypto.Digest;
import jdk.internal.crypto.Hash;
import jdk.internal.crypto.Hmac;
import jdk.internal.crypto.IvParameters;
import jdk.internal.crypto.RandomKeys;
import jdk.internal.crypto.TableProvider;

/** The first of Android's providers, with the names, aliases and defaults that Conscrypt has in Android 14. */
public final class OpenSSLProvider extends TableProvider {
    private static final long serialVersionUID = 1;

    private static final String PKCS1 = "1.2.840.113549.1.1.";
    private static final String NIST_AES = " 2.16.840.1.101.3.4.1.";
    private static final String GCM_OIDS = NIST_AES + "6" + NIST_AES + "26" + NIST_AES + "46";
    private static final String RC4_OID = "1.2.840.113549.3.4";

    public OpenSSLProvider() {
        super("AndroidOpenSSL", "1.0", "Android's OpenSSL-backed security provider");
        for (Hash hash : Hash.values()) {
            addDigestAndMac(hash);
            addSignatures(hash);
        }
        add("Mac", "AESCMAC");
        add("Signature", "NONEwithRSA", "NONEwithECDSA");
        addSymmetricCiphers();
        addRsaCiphers();
        add("KeyGenerator", "AES", "ARC4 RC4 " + RC4_OID, "ChaCha20", "DESEDE TDEA");
        add("SecretKeyFactory", "DESEDE TDEA");
        for (String type : new String[] {"KeyFactory", "KeyPairGenerator"}) {
            add(type, "RSA " + PKCS1 + "1 " + PKCS1 + "7 2.5.8.1.1", "EC " + EcKeys.OID + " 1.3.133.16.840.63.0.2",
                    "XDH 1.3.101.110 X25519");
        }
        add("KeyAgreement", "ECDH", "XDH X25519");
        add("AlgorithmParameters", "AES" + NIST_AES + "2" + NIST_AES + "22" + NIST_AES + "42", "ChaCha20",
                "DESEDE TDEA 1.2.840.113549.3.7", "GCM" + GCM_OIDS, "OAEP", "PSS", "EC");
        add("SecureRandom", "SHA1PRNG");
        add("CertificateFactory", "X509 X.509");
    }

    private void addDigestAndMac(Hash hash) {
        String name = hash.name();
        String digestAliases = hash == Hash.MD5 ? "" : hash == Hash.SHA1 ? " SHA1 SHA" : " " + name;
        add("MessageDigest", hash.standardName + digestAliases + " " + hash.oid);

        String mac = "Hmac" + name + " HMAC-" + name + " HMAC/" + name + " " + hash.hmacOid();
        if (hash == Hash.SHA1) {
            mac += " 1.3.6.1.5.5.8.1.2";
        } else if (hash == Hash.SHA256) {
            mac += " " + hash.oid;
        }
        add("KeyGenerator", mac);
        add("Mac", hash.compareTo(Hash.SHA1) > 0 ? mac + " PBEWITHHMAC" + name : mac);
    }

    private void addSignatures(Hash hash) {
        String name = hash.name();
        String rsaOid = PKCS1 + switch (hash) {
            case MD5 -> "4";
            case SHA1 -> "5";
            case SHA224 -> "14";
            case SHA256 -> "11";
            case SHA384 -> "12";
            case SHA512 -> "13";
        };
        String rsa = name + "withRSA " + name + "withRSAEncryption " + name + "/RSA" + bothForms(rsaOid)
                + " " + hash.oid + "with" + PKCS1 + "1";
        if (hash == Hash.SHA1 || hash == Hash.SHA224 || hash == Hash.SHA256) {
            rsa += " " + hash.oid + "with" + rsaOid;
        }
        add("Signature", hash == Hash.SHA1 ? rsa + " SHA-1/RSA" + bothForms("1.3.14.3.2.29") : rsa);
        if (hash == Hash.MD5) {
            return;
        }
        String ecdsaAliases = hash == Hash.SHA1
                ? " ECDSA ECDSAwithSHA1 1.2.840.10045.4.1"
                : " " + name + "/ECDSA" + bothForms("1.2.840.10045.4.3." + (hash.ordinal() - Hash.SHA1.ordinal()));
        add("Signature", name + "withECDSA " + hash.oid + "with" + EcKeys.OID + ecdsaAliases,
                name + "withRSA/PSS " + name + "withRSAandMGF1");
    }

    private void addSymmetricCiphers() {
        for (String aes : new String[] {"AES", "AES_128", "AES_256"}) {
            String cbc = padded(aes + "/CBC");
            String gcm = aes + "/GCM/NoPadding";
            if (aes.equals("AES")) {
                gcm += " GCM" + GCM_OIDS;
            } else {
                // These take a key that has already been derived, and know nothing of passwords.
                for (String hash : new String[] {"1", "224", "256", "384", "512"}) {
                    cbc += " PBEWithHmacSHA" + hash + "And" + aes;
                }
            }
            add("Cipher", aes + "/ECB/NoPadding", padded(aes + "/ECB"), aes + "/CBC/NoPadding", cbc, gcm,
                    aes + "/GCM-SIV/NoPadding");
        }
        add("Cipher", "AES/CTR/NoPadding", "DESEDE/CBC/NoPadding", padded("DESEDE/CBC"),
                "ARC4 ARCFOUR RC4" + bothForms(RC4_OID), "ChaCha20", "ChaCha20/Poly1305/NoPadding ChaCha20-Poly1305");
    }

    private static String padded(String cipherAndMode) {
        return cipherAndMode + "/PKCS5Padding " + cipherAndMode + "/PKCS7Padding";
    }

    private void addRsaCiphers() {
        List<String> paddings = new ArrayList<>(List.of("NoPadding", "PKCS1Padding", "OAEPPadding"));
        for (Hash hash : Hash.values()) {
            if (hash != Hash.MD5) {
                paddings.add("OAEPWith" + hash.standardName + "AndMGF1Padding");
            }
        }
        for (String padding : paddings) {
            add("Cipher", "RSA/ECB/" + padding + " RSA/None/" + padding);
        }
    }

    @Override
    protected boolean takesKey(String type, String algorithm, Key key) {
        if (type.equals("Cipher") && algorithm.startsWith("RSA")) {
            return key instanceof RSAKey;
        }
        return !type.equals("Cipher") && !type.equals("Mac") || "RAW".equals(key.getFormat());
    }

    @Override
    protected Object create(String type, String algorithm, Object parameter) throws GeneralSecurityException {
        return switch (type) {
            case "Cipher" -> algorithm.startsWith("RSA") ? new RsaCipher(algorithm) : new SymmetricCipher(algorithm);
            case "MessageDigest" -> new Digest(Hash.named(algorithm));
            case "Mac" -> algorithm.equals("AESCMAC") ? new Cmac() : new Hmac(Hash.within(algorithm));
            case "Signature" -> signature(algorithm);
            case "KeyGenerator" -> new RandomKeys(Dialect.CONSCRYPT, algorithm);
            case "SecretKeyFactory" -> new TripleDesKeyFactory();
            case "KeyFactory" -> switch (algorithm) {
                case "RSA" -> new RsaKeyFactory(false);
                case "EC" -> new EcKeyFactory();
                default -> X25519.keyFactory();
            };
            case "KeyPairGenerator" -> switch (algorithm) {
                case "RSA" -> new RsaKeyPairs(Dialect.CONSCRYPT);
                case "EC" -> new EcKeyPairs();
                default -> new X25519.KeyPairs();
            };
            case "KeyAgreement" -> new CurveAgreement(algorithm.equals("XDH"));
            case "AlgorithmParameters" -> parameters(algorithm);
            case "SecureRandom" -> new OpenSSLRandom();
            default -> new OpenSSLX509CertificateFactory();
        };
    }

    private static SignatureSpi signature(String algorithm) {
        Hash hash = Hash.within(algorithm);
        if (algorithm.endsWith("ECDSA")) {
            return new EcdsaSignature(hash);
        }
        return algorithm.endsWith("PSS") ? new PssSignature(hash) : new RsaSignature(hash);
    }

    private static AlgorithmParametersSpi parameters(String algorithm) {
        return switch (algorithm) {
            case "GCM" -> new GcmParameters();
            case "OAEP" -> new RsaParameters.ForOaep();
            case "PSS" -> new RsaParameters.ForPss();
            case "EC" -> new EcParameters();
            default -> new IvParameters(Dialect.CONSCRYPT, "Conscrypt IV AlgorithmParameters");
        };
    }
}
