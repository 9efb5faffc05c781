//! compiled: ->bytes( ->longs( ->cloned( ->copied(
/** Copies of a constant length, which may overlap either way, and clones of objects and of arrays of them. */
public class ShortCopies {
    static final String[] NAMES = {"a", "bb", null, "dddd"};

    static class Base implements Cloneable {
        byte small = -3;
        String name = "base";

        Base copy() throws CloneNotSupportedException {
            return (Base) clone();
        }
    }

    static final class Derived extends Base {
        volatile long wide;
        float real = 1.5f;
    }

    static long copied(Derived original) throws CloneNotSupportedException {
        Derived copy = (Derived) original.copy();
        original.wide += 7;
        original.small++;
        return copy.small + copy.name.length() + copy.wide + (long) (2 * copy.real);
    }

    static void bytes(byte[] a, int from, int to) {
        System.arraycopy(a, from, a, to, 1);
        System.arraycopy(a, from + 1, a, to + 2, 3);
        System.arraycopy(a, from + 9, a, to + 7, 7);
        System.arraycopy(a, from + 11, a, to + 14, 13);
        System.arraycopy(a, from + 3, a, to + 5, 33);
        System.arraycopy(a, from + 20, a, to + 17, 64);
        System.arraycopy(a, from, a, to + 1, 65);
        System.arraycopy(a, from, a, to, 0);
    }

    static void longs(long[] a, char[] text, int from, int to) {
        System.arraycopy(a, from, a, to, 3);
        System.arraycopy(a, from + 2, a, to + 1, 8);
        "eleven long".getChars(0, 11, text, to);
    }

    static int cloned(int index) {
        String[] copy = NAMES.clone();
        copy[2] = "new";
        return copy[index].length() + (NAMES[2] == null ? 0 : 100);
    }

    public static void main(String[] args) throws CloneNotSupportedException {
        Derived original = new Derived();
        byte[] bytes = new byte[90];
        long[] longs = new long[16];
        char[] text = new char[16];
        long hash = 0;
        for (int round = 0; round < 150; round++) {
            for (int i = 0; i < bytes.length; i++) {
                bytes[i] = (byte) (i + round);
                longs[i % 16] = i * 0x100000001L;
                text[i % 16] = '.';
            }
            bytes(bytes, round % 5, round % 3);
            longs(longs, text, round % 5, round % 3);
            for (int i = 0; i < bytes.length; i++) {
                hash = 31 * hash + bytes[i] + longs[i % 16] + text[i % 16];
            }
            hash += cloned(round % 4) + copied(original);
        }
        System.out.println(hash);
    }
}
