package demo;

/** String decoders of the kinds that obfuscators write. */
public class Decoder {
    public static String xor(byte[] secret, int key) {
        char[] text = new char[secret.length];
        for (int i = 0; i < text.length; i++) {
            text[i] = (char) (secret[i] ^ key);
        }
        return new String(text);
    }

    /** Takes its key from the name of the method that calls it. */
    static String reveal(String secret) {
        String caller = new Throwable().getStackTrace()[1].getMethodName();
        char[] text = secret.toCharArray();
        for (int i = 0; i < text.length; i++) {
            text[i] ^= caller.charAt(i % caller.length()) & 7;
        }
        return new String(text);
    }

    /** On a device, this would be in a native library. */
    static native int deviceKey();

    public static String unlock(byte[] secret) {
        return xor(secret, deviceKey());
    }

    public static long checksum(int rounds) {
        long sum = 0;
        for (int i = 0; i < rounds; i++) {
            sum = sum * 31 + (i ^ sum >>> 7);
        }
        return sum;
    }
}
