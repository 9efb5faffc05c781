package object;

import support.Workload;

/** Immutable vectors and boxes that seldom outlive an expression. */
public final class Temporaries implements Workload {
    static final class Vector {
        final double x;
        final double y;

        Vector(double x, double y) {
            this.x = x;
            this.y = y;
        }

        Vector plus(Vector other) { return new Vector(x + other.x, y + other.y); }

        Vector times(double factor) { return new Vector(x * factor, y * factor); }

        double dot(Vector other) { return x * other.x + y * other.y; }
    }

    private final Vector[] points = new Vector[1000];

    public Temporaries() {
        for (int i = 0; i < points.length; i++) {
            points[i] = new Vector(i * 0.5, 100 - i);
        }
    }

    static Integer larger(Integer a, Integer b) {
        return a + b > 0 ? a : b;
    }

    @Override
    public long run() {
        double sum = 0;
        long count = 0;
        for (int round = 0; round < 100; round++) {
            for (int i = 1; i < points.length; i++) {
                Vector middle = points[i - 1].plus(points[i]).times(0.5);
                sum += middle.dot(middle.plus(new Vector(round, 1)));
                count += larger(i * 3, round);
            }
        }
        return Double.doubleToLongBits(sum) + count;
    }
}
