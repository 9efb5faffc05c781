package order;

import static kit.Kit.shift;

/** Classes that give one decoder different keys. No site may see what another has left. */
public class Order {
    static int key;

    static void setKey(int value) { key = value; }
    static String decode(String text) { return shift(text, key); }

    static class First {
        static { key = 3; }
        static String get() { return decode("cemmmwb[n"); } //> first key
    }

    static class Keyless {
        static String keyless() { return decode("cipher"); } //? keyless: order.Order.key
    }

    static class Second {
        static { setKey(40); }
        static String get() { return decode("K<9DB7Q<5H"); } //> second key
    }

    static class Local {
        static int key;

        static String decode(String text) { return shift(text, key); }
        static String one() { key = 5; return decode("n_mwakhhrTVV^`R"); } //> set just before
        static String other() { key = 6; return decode("[g\\viZhrSXQX\\"); } //> and set again
    }

    static class Lazy {
        static boolean isReady;
        static int[] table;
        static final String[] CACHE = new String[2];

        static void prepare() {
            table = new int[] {17};
            isReady = true;
        }

        static String decode(int slot, String text) {
            if (!isReady) prepare();
            if (CACHE[slot] == null) CACHE[slot] = shift(text, table[0]);
            return CACHE[slot];
        }

        static String one() { return decode(0, "\\OQQjVJbPR^"); } //> made lazily
        static String two() { return decode(1, "ROPTPN") + decode(1, "ROPTPN"); } //> cached
    } //> cached
}
