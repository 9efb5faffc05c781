/** The built-in charsets on random, mostly malformed, input. */
public class Encodings {
    static long seed = 5;

    static int next(int bound) {
        seed = seed * 6364136223846793005L + 1442695040888963407L;
        return (int) ((seed >>> 33) % bound);
    }

    public static void main(String[] args) throws Exception {
        int rounds = args.length > 0 ? Integer.parseInt(args[0]) : 250;
        String byteValues = "A\u0080\u008f\u0090\u009f\u00a0\u00bf\u00c0\u00c2\u00e0\u00e2\u00ed\u00f0\u00f4\u00f5\u00ff";
        for (String charset : new String[] {"UTF-8", "ISO-8859-1", "US-ASCII"}) {
            int decoded = 0;
            int encoded = 0;
            for (int round = 0; round < rounds; round++) {
                byte[] bytes = new byte[next(9)];
                char[] chars = new char[next(5)];
                for (int i = 0; i < bytes.length; i++) {
                    bytes[i] = (byte) byteValues.charAt(next(16));
                    // Android and HotSpot replace an encoded surrogate differently.
                    if (i > 0 && bytes[i - 1] == (byte) 0xed && (bytes[i] & 0xe0) == 0xa0) {
                        bytes[i] = (byte) 0x9f;
                    }
                }
                for (int i = 0; i < chars.length; i++) {
                    chars[i] = "\0a\u00e9\u20ac\ud83d\ude00".charAt(next(6));
                }
                decoded = decoded * 31 + new String(bytes, charset).hashCode();
                for (byte b : new String(chars).getBytes(charset)) {
                    encoded = encoded * 31 + b;
                }
            }
            System.out.println(charset + " " + decoded + " " + encoded);
        }
        System.out.print('\ud83d');
        System.out.print('\ude00');
        System.out.println(" \ud83d \u20ac");
    }
}
