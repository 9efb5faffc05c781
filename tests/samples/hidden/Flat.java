// Control flow is flattened into a switch in a loop. The state is always a constant, so each site is reached with one
// text and one key, though the paths merge at the loop's head.
//> flat.example.org
//> /v2/report
public class Flat {
    static String decode(String text, int key) {
        char[] chars = text.toCharArray();
        for (int i = 0; i < chars.length; i++) chars[i] = (char) (32 + Math.floorMod(chars[i] - 32 + key + i, 95));
        return new String(chars);
    }

    static void report(java.io.PrintStream out) {
        String text = null;
        int key = 0, state = 40;
        while (true) {
            switch (state) {
                case 11: out.println(decode(text, key)); state = 73; break;
                case 25: key += 9; state = 11; break;
                case 40: text = "Y^Rd|SeMXZUMtUWK"; key = 4; state = 25; break;
                case 58: out.println(decode(text, key)); state = 99; break;
                case 73: text = "gNhdG9CACD"; key *= 3; state = 58; break;
                default: return;
            }
        }
    }

    public static void main(String[] args) {
        report(System.out);
    }
}
