import java.math.BigInteger;
import java.security.*;
import javax.crypto.Cipher;
import javax.crypto.spec.*;
import org.bouncycastle.asn1.*;
import org.bouncycastle.asn1.util.ASN1Dump;
import org.bouncycastle.asn1.x9.X9ECParameters;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.ec.CustomNamedCurves;
import org.bouncycastle.crypto.generators.*;
import org.bouncycastle.crypto.params.*;
import org.bouncycastle.crypto.signers.*;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.bouncycastle.util.encoders.Hex;

/** Hashes, encrypts, derives keys and signs, through Bouncy Castle's own API and as a provider. */
public class BouncyCastleWork {
    public static void main(String[] args) throws Exception {
        byte[] data = new byte[100_000];
        new java.util.Random(5).nextBytes(data);
        byte[] key = SCrypt.generate("password".getBytes(), "salt".getBytes(), 256, 8, 1, 32);
        System.out.println(Hex.toHexString(key) + " " + OpenBSDBCrypt.generate("password".toCharArray(), new byte[16], 4));

        Security.addProvider(new BouncyCastleProvider());
        for (String name : new String[] {"RIPEMD160", "BLAKE2B-256", "KECCAK-256", "WHIRLPOOL", "SM3"}) {
            System.out.println(name + " " + Hex.toHexString(MessageDigest.getInstance(name, "BC").digest(data)));
        }
        for (String name : new String[] {"AES/GCM/NoPadding", "Twofish/CBC/PKCS7Padding", "Serpent/CTR/NoPadding", "Camellia/EAX/NoPadding"}) {
            Cipher cipher = Cipher.getInstance(name, "BC");
            cipher.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(key, name.split("/")[0]), new IvParameterSpec(key, 0, 16));
            System.out.println(name + " " + java.util.Arrays.hashCode(cipher.doFinal(data)));
        }

        X9ECParameters curve = CustomNamedCurves.getByName("secp256k1");
        ECDomainParameters domain = new ECDomainParameters(curve);
        BigInteger secret = new BigInteger(1, key);
        ECDSASigner ecdsa = new ECDSASigner(new HMacDSAKCalculator(new SHA256Digest()));
        ecdsa.init(true, new ECPrivateKeyParameters(secret, domain));
        BigInteger[] signature = ecdsa.generateSignature(key);
        ecdsa.init(false, new ECPublicKeyParameters(curve.getG().multiply(secret), domain));
        System.out.println(ecdsa.verifySignature(key, signature[0], signature[1]));
        byte[] encoded = new DERSequence(new ASN1Encodable[] {new ASN1Integer(signature[0]), new ASN1Integer(signature[1])}).getEncoded();
        System.out.print(ASN1Dump.dumpAsString(ASN1Primitive.fromByteArray(encoded)));

        Ed25519Signer edwards = new Ed25519Signer();
        edwards.init(true, new Ed25519PrivateKeyParameters(key));
        edwards.update(data, 0, data.length);
        System.out.println(Hex.toHexString(edwards.generateSignature()));
    }
}
