// In the manner of Zelix KlassMaster: <clinit> computes a long key for the class, each method mixes it into a local,
// and each site mixes that local again.
//> keyed.example.org
//> X-Toy-Token
//> not-a-real-token
public class Keyed {
    private static final String[] TEXTS = {"bh|}y=arh`utx=kxn", "Z3Yrh;Ini{c", "l}r>p?ozc~+g~yxq"};
    private static final long CLASS_KEY;

    static {
        long key = 0x5851f42d4c957f2dL;
        for (char c : Keyed.class.getName().toCharArray()) key = key * 31 + c;
        CLASS_KEY = key;
    }

    private static String decode(int slot, long key) {
        char[] chars = TEXTS[slot ^ 0x2b10].toCharArray();
        for (int i = 0; i < chars.length; i++) chars[i] ^= (key >>> i % 8 * 8) & 31;
        return new String(chars);
    }

    static String host() {
        long local = CLASS_KEY ^ 0x1f3a5c7e9b2d4f60L;
        return decode(0x2b10, local ^ 0x0badc0de12345678L);
    }

    static void header(java.io.PrintStream out) {
        long local = CLASS_KEY ^ 0x6e4c2a0819375d7bL;
        out.println(decode(0x2b11, local ^ 0x1122334455667788L));
        out.println(decode(0x2b12, local + 0x0f1e2d3c4b5a6978L));
    }

    public static void main(String[] args) {
        System.out.println(host());
        header(System.out);
    }
}
