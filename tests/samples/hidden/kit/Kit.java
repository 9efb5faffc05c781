package kit;

/** The decoders that the other samples share. The first makes readable nonsense of a wrong key. */
public class Kit {
    public static String shift(String text, int key) {
        char[] chars = text.toCharArray();
        for (int i = 0; i < chars.length; i++) chars[i] = (char) (32 + Math.floorMod(chars[i] - 32 + key + i, 95));
        return new String(chars);
    }

    public static byte[] xor(byte[] data, int key) {
        byte[] out = new byte[data.length];
        for (int i = 0; i < out.length; i++) out[i] = (byte) (data[i] ^ key);
        return out;
    }

    public static void use(Object value) {
        System.out.println(value);
    }
}
