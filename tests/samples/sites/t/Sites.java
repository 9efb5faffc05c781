package t;

/** Each method calls the decoder in one way. The name says what must be found there. */
public class Sites {
    static final String FIXED = "fixed".toUpperCase();
    static String variable = "variable";
    static int[] escaped;

    static String decode(String text, int[] key, long salt) {
        int sum = 0;
        for (int i = 0; key != null && i < key.length; i++) sum = sum * 10 + key[i];
        if (salt < 0) throw new IllegalArgumentException("salt");
        StackTraceElement caller = new Throwable().getStackTrace()[1];
        return text + " " + sum + " " + salt + " " + caller.getMethodName();
    }

    static class Heir extends Sites {}

    static void literal() { decode("a\n\ud800", new int[] {1, 2, 3, 4, 5, 6, 7}, 1L << 40); }
    static void nothing() { decode(null, null, 0); }
    static void stored() { int[] key = new int[3]; key[0] = 4; key[2] = key[0] + key.length; decode("b", key, 1); }
    static void folded() { int a = 6; long b = a * 7; decode("c", null, b ^ 1); }
    static void agreeing(boolean flag) { int salt = 5; if (flag) escaped = null; decode("d", null, salt); }
    static void guarded() { try { decode("e", new int[] {8}, 2); } catch (RuntimeException e) { decode("f", null, 3); } }
    static void inherited() { Heir.decode("g", null, 4); }
    static void finalField() { decode(FIXED, null, 5); }
    static void throwing() { decode("h", null, -1); }

    static void unresolvedParameter(String text) { decode(text, null, 0); }
    static void unresolvedField() { decode(variable, null, 0); }
    static void change() { variable = "changed"; }
    static void unresolvedBranch(boolean flag) { decode("", null, flag ? 1 : 2); }
    static void unresolvedLoop() { for (int i = 0; i < 3; i++) decode("", null, i); }
    static void unresolvedElement(int value) { decode("", new int[] {1, value}, 0); }
    static void unresolvedEscape() { int[] key = {1}; escaped = key; Thread.currentThread().run(); decode("", key, 0); }
    static void unresolvedStore(boolean flag) { int[] key = {1}; if (flag) key[0] = 2; decode("", key, 0); }
    static void unresolvedAlias(boolean flag) {
        int[] key = {1};
        (flag ? key : escaped)[0] = 2;
        decode("", key, 0);
    }
    static void unresolvedNested(int index) {
        int[] key = {1};
        int[][] outer = {key};
        outer[index][0] = 2;
        decode("", key, 0);
    }
    static void unresolvedHandler() {
        int[] key = {1};
        try { java.util.Arrays.fill(key, 2); } catch (RuntimeException e) { decode("", key, 0); }
    }

    static class Box {
        final int key;
        Box(int key) { this.key = key; }
        String open(char[] text) { return new String(text) + key; }
        static void made() { new Box(1).open("x".toCharArray()); }
        static void given(Box box) { box.open(new char[] {'y'}); }
    }
}
