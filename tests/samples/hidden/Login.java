// The calling class's <clinit> gives the decoder its key.
//> keyed-by-caller.example.org
//> /v1/login
public class Login {
    static {
        Codec.key = 23;
    }

    static String host() { return Codec.decode("TM`KIpE[mC@JIAMg>P8CE@8_@B6"); }

    static String path() { return Codec.decode("w^wtQSJKO"); }

    public static void main(String[] args) {
        System.out.println(host() + "\n" + path());
    }
}

class Codec {
    static int key;

    static String decode(String text) {
        char[] chars = text.toCharArray();
        for (int i = 0; i < chars.length; i++) chars[i] = (char) (32 + (chars[i] - 32 + key + i) % 95);
        return new String(chars);
    }
}
