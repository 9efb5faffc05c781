//! needs: jdk
//! skip: jit eager deopt checked: compiling this much of the library takes long, and library/Crypto does some of it
//! skip: interp-gc jit-gc: the providers allocate too much; LongNatives collects while the natives run
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.security.*;
import java.security.spec.AlgorithmParameterSpec;
import java.util.*;
import java.util.zip.*;
import javax.crypto.*;
import javax.crypto.spec.*;

/** The natives against the JDK's Java code, on random input with odd offsets, overlapping buffers and split updates. */
public class CipherSplits {
    static final Random RANDOM = new Random(14);
    static final byte[] POOL = new byte[140_000];
    /** The last one spans three of the pieces between which a native passes a safepoint. */
    static final int[] LENGTHS = {0, 1, 15, 16, 17, 31, 32, 55, 56, 63, 64, 111, 112, 128, 129, 700, 2049, 133_001};

    public static void main(String[] args) throws Exception {
        RANDOM.nextBytes(POOL);
        for (String name : List.of("MD5", "SHA-1", "SHA-224", "SHA-256", "SHA-384", "SHA-512")) {
            digests(name);
        }
        for (Checksum checksum : List.of(new CRC32(), new CRC32C(), new Adler32())) {
            checksums(checksum);
        }
        for (String mode : List.of("ECB/PKCS5Padding", "CBC/PKCS5Padding", "CTR/NoPadding", "CFB/NoPadding",
                "CFB8/NoPadding", "CFB24/NoPadding", "OFB/NoPadding")) {
            ciphers("AES/" + mode, 16 + 8 * RANDOM.nextInt(3), mode.startsWith("ECB") ? 0 : 16);
        }
        ciphers("AES/GCM/NoPadding", 32, 12);
        ciphers("AES/GCM/NoPadding", 24, 17);
        ciphers("ChaCha20-Poly1305", 32, 12);
        ciphers("DES/CTR/NoPadding", 8, 8);
        ciphers("DESede/CBC/PKCS5Padding", 24, 8);
        ciphers("Blowfish/CBC/PKCS5Padding", 21, 8);
        ciphers("RC4", 16, 0);
        numbers();
    }

    static int summary(int before, byte[] bytes) {
        return 31 * before + Arrays.hashCode(Arrays.copyOfRange(bytes, Math.max(0, bytes.length - 800), bytes.length));
    }

    static ByteBuffer direct(int offset, int length) {
        return ByteBuffer.allocateDirect(length + 3).position(3).put(POOL, offset, length).position(3);
    }

    static void digests(String name) throws Exception {
        MessageDigest digest = MessageDigest.getInstance(name);
        Mac mac = Mac.getInstance("Hmac" + name.replace("-", ""));
        int sum = 0;
        for (int length : LENGTHS) {
            int offset = RANDOM.nextInt(99);
            int split = RANDOM.nextInt(Math.min(length, 300) + 1);
            digest.update(POOL, offset, split);
            sum = summary(sum, ((MessageDigest) digest.clone()).digest());
            digest.update((byte) length);
            digest.update(POOL, offset + split, length - split);
            sum = summary(sum, digest.digest());
            mac.init(new SecretKeySpec(POOL, offset, length + 1, name));
            mac.update(direct(offset, split));
            sum = summary(sum, mac.doFinal());
        }
        System.out.println(name + " " + sum);
    }

    static void checksums(Checksum checksum) {
        for (int length : LENGTHS) {
            checksum.update(POOL, RANDOM.nextInt(99), length);
            checksum.update(length);
            checksum.update(direct(RANDOM.nextInt(99), length));
        }
        System.out.println(checksum.getClass().getName() + " " + checksum.getValue());
    }

    static void ciphers(String name, int keyLength, int ivLength) throws Exception {
        Cipher cipher = Cipher.getInstance(name);
        int sum = 0;
        for (int length : LENGTHS) {
            Key key = new SecretKeySpec(POOL, RANDOM.nextInt(9999), keyLength, name.split("[/-]")[0]);
            byte[] iv = new byte[ivLength];
            RANDOM.nextBytes(iv);
            // A counter that soon carries.
            Arrays.fill(iv, ivLength / 3, ivLength, (byte) 0xff);
            AlgorithmParameterSpec spec =
                    name.contains("GCM") ? new GCMParameterSpec(104, iv) : new IvParameterSpec(iv);
            byte[] plain = Arrays.copyOf(POOL, length);

            cipher.init(Cipher.ENCRYPT_MODE, key, ivLength == 0 ? null : spec);
            byte[] sealed = inPieces(cipher, plain);
            sum = summary(sum, sealed);
            cipher = Cipher.getInstance(name);
            cipher.init(Cipher.DECRYPT_MODE, key, ivLength == 0 ? null : spec);
            if (!Arrays.equals(overlapping(cipher, sealed), plain)) {
                throw new AssertionError(name + " does not decrypt " + length + " bytes");
            }
        }
        System.out.println(name + " " + sum);
    }

    static void addAssociatedData(Cipher cipher) {
        if (cipher.getAlgorithm().contains("GCM") || cipher.getAlgorithm().contains("Poly")) {
            // JDK 17's tag for Poly1305 is not BoringSSL's if the buffer holds a whole block.
            cipher.updateAAD(direct(6, 5));
            cipher.updateAAD(POOL, 1, 30);
        }
    }

    static byte[] inPieces(Cipher cipher, byte[] input) throws Exception {
        addAssociatedData(cipher);
        byte[] output = new byte[input.length + 99];
        int read = 0;
        int written = 3;
        for (int pieces = RANDOM.nextInt(4); pieces > 0; pieces--) {
            int size = Math.min(input.length - read, RANDOM.nextInt(40));
            written += cipher.update(input, read, size, output, written);
            read += size;
        }
        written += cipher.doFinal(input, read, input.length - read, output, written);
        return Arrays.copyOfRange(output, 3, written);
    }

    /** The first bytes go in apart. The rest is in the array that takes the output, before or after its place. */
    static byte[] overlapping(Cipher cipher, byte[] input) throws Exception {
        addAssociatedData(cipher);
        int first = Math.min(input.length, RANDOM.nextInt(3));
        // The JDK's RC4 overwrites input that lies before the output.
        int from = RANDOM.nextInt(40) + (cipher.getAlgorithm().equals("RC4") ? 23 : 0);
        byte[] shared = new byte[input.length + 99];
        int written = cipher.update(input, 0, first, shared, 20);
        byte[] start = Arrays.copyOfRange(shared, 20, 20 + written);
        System.arraycopy(input, first, shared, from, input.length - first);
        int rest = cipher.doFinal(shared, from, input.length - first, shared, 20 + written);
        System.arraycopy(start, 0, shared, 20, written);
        return Arrays.copyOfRange(shared, 20, 20 + written + rest);
    }

    static void numbers() {
        for (int bits : new int[] {1, 31, 33, 64, 65, 256, 400, 512, 1000, 1024, 2080, 2600, 9000, 33_000}) {
            BigInteger x = new BigInteger(bits, RANDOM).negate();
            BigInteger y = new BigInteger(RANDOM.nextInt(2 * bits) + 1, RANDOM);
            BigInteger ones = BigInteger.ONE.shiftLeft(bits).subtract(BigInteger.ONE);
            BigInteger exponent = new BigInteger(bits > 2000 ? 5 : bits, RANDOM);
            List<BigInteger> results = List.of(x.multiply(y), x.multiply(x), ones.multiply(ones), y.pow(3),
                    x.modPow(exponent, ones), y.modPow(exponent, x.abs().add(BigInteger.ONE)),
                    BigInteger.TWO.modPow(exponent.negate(), ones), ones.shiftLeft(1).modPow(exponent, ones));
            System.out.println(bits + " bits " + results.hashCode());
        }
    }
}
