//! compiled: ->shift( ->fields( ->reload(
/** Loads and stores that may or may not touch the same memory. */
public class Aliasing {
    static class Cell { int value; int[] items; }
    static class Sub extends Cell {}

    static int global;

    static void shift(int[] to, int at, int[] from, int start, int n) {
        for (int i = 0; i < n; i++) {
            to[at + i] = from[start + i] * 3 + 1;
        }
    }

    static void shiftBytes(byte[] to, int at, byte[] from, int start, int n) {
        for (int i = n - 1; i >= 0; i--) {
            to[at + i] = (byte) (from[start + i] + 1);
        }
    }

    static void invariant(int[] to, int[] from, int k) {
        for (int i = 0; i < to.length; i++) {
            to[i] += from[k];
        }
    }

    static int fields(Cell a, Sub b) {
        a.value = 1;
        b.value = 2;
        int sum = a.value;
        for (int i = 0; i < 5; i++) {
            b.value += a.value;
        }
        return sum * 1000 + a.value;
    }

    static void bump(Cell cell, int[] replacement) {
        global++;
        cell.items = replacement;
    }

    static int reload(Cell cell, int[] other, Object[] objects, String[] strings) {
        int sum = 0;
        for (int i = 0; i < cell.items.length; i++) {
            sum += cell.items[i] + global;
            if (i == 2) {
                bump(cell, other);
            }
        }
        strings[0] = "one";
        objects[0] = "three";
        return sum + strings[0].length();
    }

    static int deadStore(int[] a, int i, int divisor) {
        try {
            a[i] = 1;
            a[i] = 10 / divisor;
        } catch (ArithmeticException e) {
            return -a[i];
        }
        return a[i];
    }

    public static void main(String[] args) {
        int[] a = new int[120];
        int[] b = new int[120];
        byte[] x = new byte[120];
        byte[] y = new byte[120];
        Cell cell = new Cell();
        Sub sub = new Sub();
        Object[] objects = new Object[1];
        String[] strings = new String[1];
        int sum = 0;
        for (int i = 0; i < 80; i++) {
            shift(a, 0, b, i % 9, 70);
            shiftBytes(x, 0, y, i % 9, 70);
            invariant(b, a, i);
            cell.items = a;
            sum += fields(cell, sub) + reload(cell, b, objects, strings) + deadStore(a, i, 2);
        }
        System.out.println(sum);
        for (int distance = -18; distance <= 18; distance++) {
            shift(a, 20 + distance, a, 20, 70);
            shiftBytes(x, 20 + distance, x, 20, 70);
            invariant(a, a, 20 + distance);
            int hash = 0;
            for (int i = 0; i < a.length; i++) {
                hash = hash * 31 + a[i] + x[i];
                a[i] = i;
            }
            System.out.println(hash);
        }
        cell.items = a;
        System.out.println(fields(sub, sub) + " " + reload(cell, new int[4], strings, strings) + " " + deadStore(a, 0, 0));
    }
}
