//! compiled: ->area( ->describe(
/** Virtual and interface calls whose sites go from one receiver to many. */
public class Dispatch {
    interface Named {
        default int id() { return helper() + 1; }
        private int helper() { return 100; }
        static int base() { return 7; }
    }

    interface Renamed extends Named {
        @Override default int id() { return Named.super.id() + 10; }
    }

    interface Sibling extends Named {}

    interface Sized { int size(); }

    abstract static class Shape implements Sized, Named {
        private int secret() { return 1; }
        int reveal() { return secret(); }
        Object self() { return this; }
    }

    static class Square extends Shape { public int size() { return 4; } int secret() { return 2; } }
    static class Cube extends Square implements Sibling, Renamed { public int size() { return super.size() * 6; } }
    static class Point extends Shape { public int size() { return 0; } public int id() { return super.id() * 2; } }
    static class Line extends Point implements Renamed { @Override Line self() { return null; } }
    static class Supplier { public int size() { return 99; } }
    static class Inheritor extends Supplier implements Sized {}

    static int area(Sized sized) {
        return sized.size();
    }

    static int describe(Shape shape) {
        Named named = shape;
        return shape.size() + shape.id() * 100 + named.id() * 100000 + shape.reveal() + (shape.self() == null ? 50 : 0);
    }

    public static void main(String[] args) {
        Shape[] shapes = {new Square(), new Cube(), new Point(), new Line()};
        for (int kinds = 1; kinds <= shapes.length; kinds++) {
            long sum = Named.base();
            for (int i = 0; i < 200; i++) {
                sum += area(shapes[i % kinds]) + describe(shapes[i % kinds]);
            }
            System.out.println(sum + " " + describe(shapes[kinds - 1]));
        }
        Sized inheritor = new Inheritor();
        System.out.println(area(inheritor) + " " + area(() -> 12) + " " + area("seven.."::length));
        System.out.println(inheritor.equals(inheritor) + " " + (inheritor.hashCode() == inheritor.hashCode()));
    }
}
