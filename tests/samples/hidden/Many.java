// Each class has a private decoder of its own, with its own name and signature; a real app has hundreds. label() is no
// decoder, and its result is not a hidden string.
//> mail.example.org
//> /inbox
//> maps.example.org
//> news.example.org
public class Many {
    static String label(String name) { return "[" + name + "]"; }

    public static void main(String[] args) {
        System.err.println(label("start"));
        System.out.println(Mail.host() + "\n" + Mail.path() + "\n" + Maps.host() + "\n" + new News().host());
    }
}

class Mail {
    private static String a(String text) {
        char[] chars = text.toCharArray();
        for (int i = 0; i < chars.length; i++) chars[i] ^= 5;
        return new String(chars);
    }

    static String host() { return a("hdli+`}dhui`+jwb"); }

    static String path() { return a("*lkgj}"); }
}

class Maps {
    private static String b(int key, byte[] bytes) {
        for (int i = 0; i < bytes.length; i++) bytes[i] -= key;
        return new String(bytes, java.nio.charset.StandardCharsets.UTF_8);
    }

    static String host() { return b(40, new byte[] {-107, -119, -104, -101, 86, -115, -96, -119, -107, -104, -108, -115, 86, -105, -102, -113}); }
}

class News {
    private static final String POOL = "zq4itq0gnroczg0uygpk9";

    private static String c(int start, int length) {
        char[] chars = new char[length];
        for (int i = 0; i < length; i++) chars[i] = (char) (POOL.charAt(start - i) - 2);
        return new String(chars);
    }

    String host() { return c(18, 16); }
}
