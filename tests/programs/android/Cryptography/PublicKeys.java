import java.math.BigInteger;
import java.security.*;
import java.security.interfaces.*;
import java.security.spec.*;
import java.util.Arrays;
import javax.crypto.*;
import javax.crypto.spec.*;

final class PublicKeys {
    static final BigInteger ONE = BigInteger.ONE;
    static final BigInteger P = ONE.shiftLeft(521).subtract(ONE);
    static final BigInteger Q = ONE.shiftLeft(607).subtract(ONE);
    static final BigInteger N = P.multiply(Q);
    static final BigInteger E = BigInteger.valueOf(65537);
    static final BigInteger D = E.modInverse(P.subtract(ONE).multiply(Q.subtract(ONE)));

    static void run() throws Exception {
        KeyFactory factory = KeyFactory.getInstance("RSA");
        KeyPair rsa = new KeyPair(factory.generatePublic(new RSAPublicKeySpec(N, E)),
                factory.generatePrivate(new RSAPrivateCrtKeySpec(N, E, D, P, Q,
                        D.mod(P.subtract(ONE)), D.mod(Q.subtract(ONE)), Q.modInverse(P))));
        rsaCiphers(rsa);
        Show.show("text", () -> factory.generatePublic(new RSAPublicKeySpec(BigInteger.valueOf(3233), E)));
        byte[] pkcs8 = rsa.getPrivate().getEncoded();
        PKCS8EncodedKeySpec pkcs1 = new PKCS8EncodedKeySpec(Arrays.copyOfRange(pkcs8, 26, pkcs8.length));
        Show.show("PKCS 1", () -> KeyFactory.getInstance("RSA").generatePrivate(pkcs1).equals(rsa.getPrivate()));
        Show.show("PKCS 8", () -> Arrays.hashCode(pkcs8));
        Show.show("SHA256withRSA bytes", () -> Arrays.hashCode(sign("SHA256withRSA", rsa)));
        for (String name : new String[] {"MD5withRSA", "NONEwithRSA", "SHA256withRSA/PSS", "RSASSA-PSS"}) {
            signature(name, rsa);
        }
        signature("SHA1withDSA", KeyPairGenerator.getInstance("DSA").generateKeyPair());
        curves();
        Show.show("DH", () -> {
            KeyFactory keys = KeyFactory.getInstance("DH");
            return agree("DH", keys.generatePrivate(new DHPrivateKeySpec(P, Q, BigInteger.TEN)),
                    keys.generatePublic(new DHPublicKeySpec(E, Q, BigInteger.TEN)));
        });
    }

    static void rsaCiphers(KeyPair pair) {
        OAEPParameterSpec sha256 =
                new OAEPParameterSpec("SHA-256", "MGF1", MGF1ParameterSpec.SHA256, PSource.PSpecified.DEFAULT);
        String[][] namePairs = {{"RSA/None/PKCS1Padding", "RSA/ECB/PKCS1Padding"}, {"RSA/ECB/NoPadding", "RSA"},
                {"RSA", "RSA/ECB/NoPadding"}, {"RSA", "RSA/ECB/PKCS1Padding"}, {"RSA/ECB/PKCS1Padding", "RSA"},
                {"RSA/ECB/OAEPWithSHA-256AndMGF1Padding", "RSA/ECB/OAEPPadding"}};
        for (String[] names : namePairs) {
            Show.show(names[0] + " to " + names[1], () -> {
                byte[] sealed = Show.start(names[0], Cipher.ENCRYPT_MODE, pair.getPublic(), null).doFinal(Show.MESSAGE);
                OAEPParameterSpec spec = names[1].contains("OAEP") ? sha256 : null;
                return Show.start(names[1], Cipher.DECRYPT_MODE, pair.getPrivate(), spec).doFinal(sealed).length;
            });
        }
        for (String name : new String[] {"RSA", "RSA/ECB/PKCS1Padding", "RSA/ECB/OAEPPadding"}) {
            Show.show(name + " by the private key", () -> {
                byte[] sealed = Show.start(name, Cipher.ENCRYPT_MODE, pair.getPrivate(), null).doFinal(Show.MESSAGE);
                return new String(Show.start(name, Cipher.DECRYPT_MODE, pair.getPublic(), null).doFinal(sealed));
            });
            Show.show("too long",
                    () -> Show.start(name, Cipher.ENCRYPT_MODE, pair.getPublic(), null).doFinal(new byte[142]));
        }
    }

    static void curves() throws Exception {
        KeyFactory factory = KeyFactory.getInstance("EC");
        for (int bits : new int[] {224, 256, 384, 521}) {
            KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
            generator.initialize(bits);
            KeyPair pair = generator.generateKeyPair();
            signature("SHA384withECDSA", pair);
            ECParameterSpec curve = ((ECKey) pair.getPublic()).getParams();
            PrivateKey own = factory.generatePrivate(new ECPrivateKeySpec(P.shiftRight(530 - bits), curve));
            PublicKey other = factory.generatePublic(new ECPublicKeySpec(curve.getGenerator(), curve));
            Show.show("P-" + bits,
                    () -> Arrays.hashCode(own.getEncoded()) + " " + Arrays.hashCode(agree("ECDH", own, other)));
        }
        Show.show("compressed", () -> ((ECPublicKey) factory.generatePublic(new X509EncodedKeySpec(Show.hex(
                "3032301006072a8648ce3d020106052b81040021031e00"
                        + "02b70e0cbd6bb4bf7f321390b94a03c1d356c21122343280d6115c1d21"))))
                .getW().getAffineY().toString(16));
    }

    static byte[] agree(String name, PrivateKey own, PublicKey other) throws Exception {
        KeyAgreement agreement = KeyAgreement.getInstance(name);
        agreement.init(own);
        agreement.doPhase(other, true);
        return agreement.generateSecret("AES").getEncoded();
    }

    static byte[] sign(String name, KeyPair pair) throws Exception {
        Signature signature = Signature.getInstance(name);
        signature.initSign(pair.getPrivate());
        signature.update(Show.MESSAGE);
        return signature.sign();
    }

    static boolean verify(String name, PublicKey key, byte[] message, byte[] signed) throws Exception {
        Signature signature = Signature.getInstance(name);
        signature.initVerify(key);
        signature.update(message);
        return signature.verify(signed);
    }

    /** Its own signature, that of another message, and bytes that are none. */
    static void signature(String name, KeyPair pair) {
        Show.show(name, () -> {
            byte[] signed = sign(name, pair);
            Show.show("junk", () -> verify(name, pair.getPublic(), Show.MESSAGE, Show.MATERIAL));
            return verify(name, pair.getPublic(), Show.MESSAGE, signed) + " "
                    + verify(name, pair.getPublic(), Show.MATERIAL, signed);
        });
    }
}

//> RSA/None/PKCS1Padding to RSA/ECB/PKCS1Padding: 19
//> RSA/ECB/NoPadding to RSA: 19
//> RSA to RSA/ECB/NoPadding: 141
//> RSA to RSA/ECB/PKCS1Padding: BadPaddingException
//> RSA/ECB/PKCS1Padding to RSA: 140
//> RSA/ECB/OAEPWithSHA-256AndMGF1Padding to RSA/ECB/OAEPPadding: 19
//> RSA by the private key: attack at dawn, go!
//> too long: ArrayIndexOutOfBoundsException
//> RSA/ECB/PKCS1Padding by the private key: attack at dawn, go!
//> too long: IllegalBlockSizeException
//> RSA/ECB/OAEPPadding by the private key: attack at dawn, go!
//> too long: IllegalBlockSizeException
//> text: OpenSSLRSAPublicKey{modulus=ca1,publicExponent=10001}
//> PKCS 1: true
//> PKCS 8: -689100184
//> SHA256withRSA bytes: 1410416580
//> junk: false
//> MD5withRSA: true false
//> junk: false
//> NONEwithRSA: true false
//> junk: false
//> SHA256withRSA/PSS: true false
//> RSASSA-PSS: NoSuchAlgorithmException
//> junk: SignatureException
//> SHA1withDSA: true false
//> junk: false
//> SHA384withECDSA: true false
//> P-224: -1706726749 -328154424
//> junk: false
//> SHA384withECDSA: true false
//> P-256: 1903589424 819773290
//> junk: false
//> SHA384withECDSA: true false
//> P-384: 1319458172 -406188633
//> junk: false
//> SHA384withECDSA: true false
//> P-521: -1128448149 -1131406118
//> compressed: bd376388b5f723fb4c22dfe6cd4375a05a07476444d5819985007e34
//> DH: 2d2ca701e546f6d84df4eb6580b6cb168b61675cacb7164f8362f4090fa0ec72
