//! compiled: ->outer( ->locked( ->scalar( ->total(
//! counts: deoptimisations
/** Code compiled for one behaviour meets another. Effects must happen once, and every frame must resume. */
public class Deoptimise {
    static class Base { int value() { return 1; } }
    static class Late extends Base { @Override int value() { return 1000; } }

    static final class Pair {
        int a;
        double b;
        Pair link;
    }

    static int effects;
    static Pair escaped;

    static long inner(int n, long wide, float narrow) {
        effects++;
        if (n < 0) {
            return wide * 2 + (long) narrow;
        }
        return wide + n;
    }

    static double middle(int n, double fraction, int[] cell) {
        cell[0]++;
        double result = inner(n, 1L << 35, 2.5f) + fraction;
        cell[1]++;
        return result;
    }

    static double outer(int n, int[] cell, String text) {
        long before = effects * 3L;
        return middle(n, 0.5, cell) + middle(n + 1, 0.25, cell) + before + text.length();
    }

    static int locked(Object lock, int n) {
        synchronized (lock) {
            return (int) inner(n, 7, 1) + (Thread.holdsLock(lock) ? 100 : 0);
        }
    }

    /** Nothing escapes until n is negative; then the objects must exist, cycle and identities included. */
    static double scalar(int n) {
        Pair first = new Pair();
        Pair second = new Pair();
        int[] small = {n, 2};
        Integer box = n + 1000;
        first.a = n;
        first.link = second;
        second.link = first;
        second.b = n * 0.5;
        small[1] += first.a;
        if (n < 0) {
            escaped = second;
            escaped.link.a = 77;
        }
        return first.a + first.link.b + small[0] + small[1] + box;
    }

    static int total(Base[] items) {
        int sum = 0;
        for (Base item : items) {
            sum += item.value();
        }
        return sum;
    }

    /** Loads the subclass while a caller that has only seen Base is running. */
    static int loadsMidway(Base[] items, int when) {
        int sum = 0;
        for (int i = 0; i < 400; i++) {
            replace(items, i == when);
            sum += items[0].value();
        }
        return sum;
    }

    static void replace(Base[] items, boolean now) {
        if (now) {
            items[0] = new Late();
        }
    }

    public static void main(String[] args) {
        int[] cell = new int[2];
        Base[] items = {new Base(), new Base(), new Base()};
        double sum = 0;
        for (int i = 0; i < 120; i++) {
            sum += outer(i, cell, "abc") + locked(cell, i) + scalar(i) + total(items);
        }
        System.out.println(sum);
        System.out.println(outer(-1, cell, "abcd") + " " + effects + " " + cell[0] + " " + cell[1]);
        System.out.println(locked(cell, -1) + " " + Thread.holdsLock(cell));
        System.out.println(scalar(-4) + " " + escaped.b + " " + (escaped.link.link == escaped));
        System.out.println(loadsMidway(items, -1) + " " + loadsMidway(items, 300) + " " + total(items));
        for (int i = 0; i < 400; i++) {
            sum += outer(i % 3 - 2, cell, "") + total(items);
        }
        System.out.println(sum + " " + effects);
    }
}
