// The decoder's argument is the result of another call: a second decoder, a StringBuilder, substring.
//> nested.example.org
//> built.example.org
//> sliced.example.org
public class Computed {
    private static String pool() { return "q7#k^VRKLJrI[CNPKCjKMAx0!"; }

    static String decode(String text, int key) {
        char[] chars = text.toCharArray();
        for (int i = 0; i < chars.length; i++) chars[i] = (char) (32 + Math.floorMod(chars[i] - 32 + key + i, 95));
        return new String(chars);
    }

    static String unwrap(String text) {
        StringBuilder out = new StringBuilder();
        for (char c : text.toCharArray()) out.append((char) (c ^ 1));
        return out.toString();
    }

    static String nested() { return decode(unwrap("h^mm][\"XjR_aZR{Z\\P"), 5); }

    static String built() { return decode(new StringBuilder("KWUtMUZX").append("MeS|d][hV").reverse().toString(), 12); }

    static String sliced() { return decode(pool().substring(4, 22), "the length is the key".length()); }

    public static void main(String[] args) {
        System.out.println(nested() + "\n" + built() + "\n" + sliced());
    }
}
