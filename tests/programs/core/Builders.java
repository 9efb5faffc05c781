/** Random edits of a StringBuilder and a StringBuffer, with indices that are sometimes out of range. */
public class Builders {
    static long seed = 2;

    static int next(int bound) {
        seed = seed * 6364136223846793005L + 1442695040888963407L;
        return (int) ((seed >>> 33) % bound);
    }

    static void edit(StringBuilder text, int i, int j) {
        switch (next(16)) {
            case 0 -> text.append((int) (seed >> next(64)));
            case 1 -> text.append(seed >> next(64));
            case 2 -> text.append((String) null).append(i > j).append('c');
            case 3 -> text.append(new char[] {'x', 'y', 'z'}, i % 4, j % 4);
            case 4 -> text.append(text, i, j);
            case 5 -> text.appendCodePoint(0xfffe + next(4));
            case 6 -> text.insert(i, "in");
            case 7 -> text.insert(i, new StringBuffer("buffer"), 1, j % 8);
            case 8 -> text.insert(i, 0.5f);
            case 9 -> text.delete(i, j);
            case 10 -> text.deleteCharAt(i);
            case 11 -> text.replace(i, j, "with");
            case 12 -> text.setLength(i);
            case 13 -> text.setCharAt(i, text.charAt(j));
            case 14 -> text.append(text.indexOf("in", i)).append(text.lastIndexOf("n", j)).append(text.substring(i, j));
            default -> text.reverse();
        }
    }

    public static void main(String[] args) {
        int rounds = args.length > 0 ? Integer.parseInt(args[0]) : 600;
        StringBuilder text = new StringBuilder();
        int digest = 0;
        for (int round = 1; round <= rounds; round++) {
            try {
                edit(text, next(text.length() + 3) - 1, next(text.length() + 3) - 1);
                digest = digest * 31 + text.toString().hashCode();
            } catch (IndexOutOfBoundsException e) {
                digest = digest * 31 + e.getClass().getName().hashCode();
            }
            if (round % (rounds / 10) == 0) {
                System.out.println(text.length() + " " + digest);
            }
        }
        StringBuffer buffer = new StringBuffer("abc");
        buffer.append(Long.MIN_VALUE).append(Integer.MIN_VALUE).append(buffer).insert(1, 'Z').deleteCharAt(0).reverse();
        System.out.println(buffer + " " + buffer.capacity() + " " + buffer.compareTo(new StringBuffer("9")));
        buffer.trimToSize();
        buffer.ensureCapacity(buffer.length() + 1);
        System.out.println(buffer.capacity());
    }
}
