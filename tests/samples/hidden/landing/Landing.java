package landing;

import static kit.Kit.shift;
import static kit.Kit.use;
import static kit.Kit.xor;

import java.lang.reflect.Method;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;

/** The places where a decoded string can land, and some strings that are not hidden. */
public class Landing {
    static final String[] TABLE = new String[2];
    static final String HOST = shift("eknn']oWbd_W", 3); //> host.example

    static {
        fill(0, "lpnxaeuVsgSS\\T"); //> put in a table
    }

    static void fill(int slot, String text) { TABLE[slot] = shift(text, 4); }

    static void inPlace(char[] chars) {
        for (int i = 0; i < chars.length; i++) chars[i] ^= 9;
    }

    static void append(StringBuilder out, String text) {
        for (int i = text.length() - 1; i >= 0; i--) out.append(text.charAt(i));
    }

    static String[] both(String a, String b) { return new String[] {shift(a, 1), shift(b, 1)}; }

    static String fromBytes() {
        return new String(xor(new byte[] {42, 63, -114, -15, -114, -46, 40}, 77), StandardCharsets.UTF_8); //> grüße
    }

    static String fromChars() {
        char[] chars = "`g)yehjl".toCharArray();
        inPlace(chars);
        return String.valueOf(chars); //> in place
    }

    static String fromBuilder() {
        StringBuilder out = new StringBuilder();
        append(out, "redliub a otni");
        return out.toString(); //> into a builder
    }

    static void fromArray() {
        use(both("nlb{j`xlne", "sul{j`xlne")[0]); //> one of two
    } //> two of two

    static String fromBase64() {
        return new String(java.util.Base64.getDecoder().decode("b25seSBlbmNvZGVk")); //> only encoded
    }

    static String fromNumbers() { return new String(new byte[] {110, 117, 109, 98, 101, 114, 115}); } //> numbers

    static Object byReflection() throws Exception {
        Method method = Class.forName("kit.Kit").getMethod("shift", String.class, int.class);
        return method.invoke(null, "fXX]URbRP", 12); //> reflected
    }

    static String byObject() {
        return new Object() {
            int t;

            @Override
            public String toString() {
                byte[] bytes = new byte[2];
                t = 57143;
                bytes[0] = (byte) (t >>> 9);
                t = 861;
                bytes[1] = (byte) (t >>> 3);
                return new String(bytes);
            }
        }.toString(); //> ok
    }

    static String capitals(String text) {
        char[] chars = text.toCharArray();
        for (int i = 0; i < chars.length; i++) chars[i] = (char) (chars[i] & ~32);
        return new String(chars);
    }

    static String digest(String text) throws Exception {
        StringBuilder out = new StringBuilder();
        for (byte b : MessageDigest.getInstance("MD5").digest(text.getBytes())) {
            out.append("0123456789abcdef".charAt(b >> 4 & 15)).append("0123456789abcdef".charAt(b & 15));
        }
        return out.toString();
    }

    static String url(int port) { return shift("fqpkm3'&", 2) + HOST + ':' + port; } //> https://

    static void notHidden() throws Exception {
        use(capitals("plain"));
        use(digest("plain"));
        use(url(80));
        use(TABLE[0] + HOST.trim());
    }
}
