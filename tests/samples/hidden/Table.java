// The decoder's arguments are read from static arrays that only <clinit> writes.
//> example.org
//> /v1/status
//> toy-agent/1.0
public class Table {
    private static final String[] TEXTS = {"^pXce`X `bV", "{b{x\\\\HZZW", "HBK]163;@YZVW"};
    private static final int[] KEYS = {7, 19, 44};
    private static byte[] order = {1, 2, 0};

    static String decode(String text, int key) {
        char[] chars = text.toCharArray();
        for (int i = 0; i < chars.length; i++) chars[i] = (char) (32 + Math.floorMod(chars[i] - 32 + key + i, 95));
        return new String(chars);
    }

    static String host() { return decode(TEXTS[0], 7); }

    static String path() { return decode(TEXTS[1], KEYS[1]); }

    static String agent() { return decode(TEXTS[order[1]], KEYS[order[0] + 1]); }

    public static void main(String[] args) {
        System.out.println(host() + "\n" + path() + "\n" + agent());
    }
}
