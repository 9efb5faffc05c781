/** Searching, slicing and comparing strings, on seeded random text that is long enough for the bulk routines. */
public class StringMethods {
    static long seed = 1;
    static int digest;

    static int next(int bound) {
        seed = seed * 6364136223846793005L + 1442695040888963407L;
        return (int) ((seed >>> 33) % bound);
    }

    static String text(int longest) {
        String alphabet = next(2) == 0 ? "ab" : "aAb ,\t\n\u00e9\u00c9\ud801\udc00\ud801\udc28";
        char[] chars = new char[next(longest + 1)];
        for (int i = 0; i < chars.length; i++) {
            chars[i] = alphabet.charAt(next(alphabet.length()));
        }
        return new String(chars);
    }

    static void mix(int value) {
        digest = digest * 1000003 + value;
    }

    static void mix(Object value) {
        mix(value.hashCode());
    }

    static int apply(int operation, String s, String t, int i, int j) {
        switch (operation) {
            case 0: return s.indexOf(t) * 999 + s.indexOf(t, i);
            case 1: return s.lastIndexOf(t) * 999 + s.lastIndexOf(t, i);
            case 2: return s.indexOf(',', i) * 999 + s.indexOf(0x10428, j) + s.indexOf(-1);
            case 3: return s.lastIndexOf('A', i) * 999 + s.lastIndexOf(0x10400, j);
            case 4: return s.concat(t).compareTo(s + text(3)) * 2 + (s.concat(t).equals(s + text(2)) ? 1 : 0);
            case 5: return Integer.signum(t.compareToIgnoreCase(text(3)));
            case 6: return s.regionMatches(i, s, j, next(4) - 1) ? 1 : s.startsWith(t, i) ? 2 : s.endsWith(t) ? 3 : 4;
            case 7: return s.substring(i, j).hashCode();
            case 8: return s.codePointAt(i) + s.codePointBefore(j);
            case 9: return s.codePointCount(i, j);
            case 10: return s.offsetByCodePoints(i, j - i);
            case 11: return s.replace(t, "<>").hashCode() + s.replace('a', 'z').hashCode();
            case 12: return String.join("|", s.split(next(2) == 0 ? "a" : "\\s+", next(5) - 1)).hashCode();
            case 13: return t.split("ab").length * 99 + t.split("a").length;
            case 14: return s.trim().hashCode() + s.strip().hashCode() + s.stripLeading().length() + t.stripTrailing().length();
            case 15: return s.toUpperCase().hashCode() + s.toLowerCase().hashCode();
            case 16: return s.indent(next(7) - 3).hashCode() + s.stripIndent().hashCode();
            case 17: return t.repeat(next(9)).hashCode();
            default: return new StringBuilder(s).reverse().toString().hashCode();
        }
    }

    public static void main(String[] args) {
        int rounds = args.length > 0 ? Integer.parseInt(args[0]) : 40;
        for (int operation = 0; operation < 19; operation++) {
            for (int round = 0; round < rounds; round++) {
                String s = text(round % 2 == 0 ? 6 : 150);
                try {
                    mix(apply(operation, s, text(3), next(s.length() + 3) - 1, next(s.length() + 3) - 1));
                } catch (IndexOutOfBoundsException e) {
                    mix(e.getClass().getName());
                }
            }
            System.out.println(operation + ": " + digest);
        }
        System.out.println("Stra\u00dfe \ufb01n \u01c6".toUpperCase());
        System.out.println("\u039f\u0394\u039f\u03a3 \u03a3 \u0130".toLowerCase());
        System.out.println("a\\tb\\101\\s\\\\\\\nc\\0".translateEscapes().replace('\0', '0'));
        System.out.println(new String(new int[] {72, 0x1f600, 105}, 0, 3));
        System.out.println("a.b..".split("\\.").length + " " + "".split(",").length + " " + ",".split(",").length);
        System.out.println(String.CASE_INSENSITIVE_ORDER.compare("apple", "APPLY"));
    }
}
