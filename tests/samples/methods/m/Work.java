package m;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;

/** Every method here can be compared, once a receiver and arguments have been made for it. */
public class Work {
    enum Unit { METRE, FOOT }

    interface Shape {
        double area();

        default boolean isLarger(Shape other) { return area() > other.area(); }
    }

    abstract static class Named implements Shape {
        final String name;

        Named(String name) { this.name = name.trim(); }

        String label(Unit unit) { return name + area() + unit; }
    }

    static final class Square extends Named {
        private final int side;

        Square(String name, int side) {
            super(name);
            if (side < 0) throw new IllegalArgumentException("side " + side);
            this.side = side;
        }

        @Override public double area() { return side * side; }
    }

    static int total;

    static void add(int[] into, int[] from) {
        for (int i = 0; i < into.length; i++) into[i] += from[i];
    }

    static double trace(double[][] rows) { return rows[0][0] + rows[1][1]; }
    static long count(long by) { return total += by; }
    static void say(Character letter, CharSequence text) { System.out.println(letter + " " + text); }
    static int lookUp(Map<Object, Object> map, List<Object> keys) { return map.get(keys.get(0)) == null ? 0 : 1; }
    static int read(InputStream in) throws IOException { return in.read() << 8 | in.read(); }
    static String identity() { return new Object().toString(); }
}
