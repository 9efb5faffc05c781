package t;

import java.math.BigInteger;
import java.util.*;

/** Methods for the tests of the command line and of the API to call. */
public class Calls {
    enum Colour { RED, GREEN }

    static int count;
    private final String prefix;

    public Calls() { this("default"); }
    public Calls(String prefix) { this.prefix = prefix; }
    private String greet(String name) { return prefix + " " + name; }
    @Override public String toString() { return "Calls(" + prefix + ")"; }

    private static int add(int a, int b) { return a + b; }
    static String all(boolean z, byte b, char c, short s, long j, float f, double d) {
        return z + " " + b + " " + c + " " + s + " " + j + " " + f + " " + d;
    }
    static String echo(String text) { return text; }
    static Object same(Object value) { return value; }
    static double half(double value) { return value / 2; }
    static long boxed(Long value) { return value; }
    static int[][] grid(int[][] rows) { rows[0][0]++; return rows; }
    static byte[] invert(byte[] bytes) {
        for (int i = 0; i < bytes.length; i++) bytes[i] ^= -1;
        return bytes;
    }
    static Object[] cycle() { Object[] array = new Object[1]; array[0] = array; return array; }
    static int ordinal(Colour colour) { return colour.ordinal(); }
    static Calls make(String prefix) { return new Calls(prefix); }
    static String over(int value) { return "int"; }
    static String over(long value) { return "long"; }
    static String over(String value) { return "String"; }
    static String over(int a, int b) { return "two"; }
    static int next() { return ++count; }
    static void say(String text) { System.out.println(text); }
    static int divide(int a, int b) { return a / b; }
    static void wrap() {
        try { divide(1, 0); } catch (ArithmeticException e) { throw new IllegalStateException("bad\u001b[2J", e); }
    }
    static void exit(int status) { System.exit(status); }
    static void spin() {
        while (true) {
            try { for (int i = 0; ; i++) count += i; } catch (Throwable swallowed) { count = 0; }
        }
    }
    static int hog(int megabytes) { return new byte[megabytes << 20].length; }
    static int deep(int levels) { return levels == 0 ? 0 : 1 + deep(levels - 1); }
    static String caller() { return new Throwable().getStackTrace()[1].toString(); }
    static String androidCaller() { return Thread.currentThread().getStackTrace()[3].getMethodName(); }
    static boolean isRooted() { return true; }
    static String guarded() { return isRooted() ? "refused" : "secret"; }
    static int countRooted(int rounds) {
        int found = 0;
        for (int i = 0; i < rounds; i++) found += isRooted() ? 1 : 0;
        return found;
    }
    static native int fill(byte[] bytes);
    static String filled() {
        byte[] bytes = new byte[2];
        try { return fill(bytes) + ":" + bytes[0] + bytes[1]; } catch (IllegalStateException e) { return e.getMessage(); }
    }
    static String env(String name) { return System.getenv(name); }
    static String property(String key) { return System.getProperty(key); }
    static boolean exists(String path) { return new java.io.File(path).exists(); }

    static Map<String, Object> summary(List<Integer> numbers, Map<String, String> names, BigInteger big) {
        Map<String, Object> summary = new LinkedHashMap<>(names);
        summary.put("sorted", new TreeSet<>(numbers));
        summary.put("square", big.pow(2));
        return summary;
    }

    static final class Single {
        static final Single INSTANCE = new Single(7);
        final int value;
        private Single(int value) { this.value = value; }
        int value() { return value; }
    }

    static class Needy {
        final int value;
        Needy(int value) { this.value = value; }
        int value() { return value; }
    }

    static class Heir extends Calls {
        public Heir() { super("heir"); }
    }
}
