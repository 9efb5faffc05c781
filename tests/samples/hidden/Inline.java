// <clinit> decodes straight into static fields, so there is no decoder method and no call site.
//> inline.example.org
//> /v1/first
//> /v1/second
public class Inline {
    static final String HOST;
    private static final String[] PATHS = new String[2];

    static {
        char[] host = "hlomkc)dzbiujb/mqc".toCharArray();
        for (int i = 0; i < host.length; i++) host[i] ^= i % 7 + 1;
        HOST = new String(host);

        String packed = "\0112y42iluvw\0123z53wigsrh";
        for (int at = 0, slot = 0; at < packed.length(); slot++) {
            char[] path = new char[packed.charAt(at++)];
            for (int i = 0; i < path.length; i++) path[i] = (char) (packed.charAt(at++) - 3 - slot);
            PATHS[slot] = new String(path).intern();
        }
    }

    public static void main(String[] args) {
        System.out.println(HOST + "\n" + PATHS[0] + "\n" + PATHS[1]);
    }
}
