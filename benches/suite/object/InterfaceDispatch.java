package object;

import support.Random;
import support.Workload;

/** Interface calls at sites that see one, two and four classes. */
public final class InterfaceDispatch implements Workload {
    interface Shape {
        int area();
    }

    static final class Square implements Shape {
        private final int side;

        Square(int side) { this.side = side; }

        @Override public int area() { return side * side; }
    }

    static final class Strip implements Shape {
        private final int length;

        Strip(int length) { this.length = length; }

        @Override public int area() { return length * 3; }
    }

    static final class Triangle implements Shape {
        private final int base;

        Triangle(int base) { this.base = base; }

        @Override public int area() { return base * base / 2; }
    }

    static final class Dot implements Shape {
        @Override public int area() { return 1; }
    }

    private final Shape[] one = shapes(1);
    private final Shape[] two = shapes(2);
    private final Shape[] four = shapes(4);

    static Shape[] shapes(int kinds) {
        Random random = new Random(kinds);
        Shape[] shapes = new Shape[1000];
        for (int i = 0; i < shapes.length; i++) {
            shapes[i] = switch (random.below(kinds)) {
                case 0 -> new Square(i);
                case 1 -> new Strip(i);
                case 2 -> new Triangle(i);
                default -> new Dot();
            };
        }
        return shapes;
    }

    @Override
    public long run() {
        long sum = 0;
        for (int round = 0; round < 100; round++) {
            for (int i = 0; i < one.length; i++) {
                sum += one[i].area() + two[i].area() + four[i].area();
            }
        }
        return sum;
    }
}
