/** What baseline code meets only after it has been compiled. Each case is warmed up with other inputs. */
public class BaselineCode {
    static final int WARM = 300;

    static class Node {
        Node next;
        int value;
        int visits;
        Object[] slots = new Object[2];

        int valueOrMinusOne(Node other) { return other == null ? -1 : other.value; }

        /** It may fail after a store, so inlining it would repeat that. */
        int visitThen(Node other) {
            visits++;
            return other.value;
        }

        int nextValue() { return next.value; }

        void link(Node other) { next = other; }

        static int halve(int value) {
            value /= 2;
            return value;
        }
    }

    interface Shape { int sides(); }
    static class A implements Shape { public int sides() { return 1; } }
    static class B implements Shape { public int sides() { return 2; } }
    static class C extends A { public int sides() { return 3; } }
    static class D extends A { public int sides() { return 4; } }
    static class E extends B { public int sides() { return 5; } }
    static class F extends E {}

    /** The leaf has only ever found `other` not to be null, which says nothing once it has run in full. */
    static int afterLeaf(Node node, Node other) { return node.valueOrMinusOne(other) + other.visits; }

    static int visit(Node node, Node other) { return node.visitThen(other); }

    static int throughLeaf(Node node) { return node.nextValue(); }

    static int keepsArgument(int value) { return Node.halve(value) + value; }

    static int sides(Shape shape) { return shape.sides(); }

    static int virtualSides(A shape) { return shape.sides(); }

    static int cast(Object object) { return ((Shape) object).sides(); }

    static void store(Object[] array, Object value) { array[0] = value; }

    static void link(Node old, int value) {
        Node young = new Node();
        young.value = value;
        old.link(young);
    }

    static void linkInArray(Object[] old, int value) { old[old.length - 1] = new int[] {value}; }

    static long divide(int a, int b, long c, long d) { return a / b + a % b + c / d + c % d; }

    static long truncate(float small, double large) { return (int) small + (long) large; }

    static int choose(int key) {
        switch (key) {
            case Integer.MIN_VALUE: return 1;
            case -2: return 2;
            case -1: return 3;
            case 0: return 4;
            case 1: return 5;
            case 3: return 6;
            case 4: return 7;
            case 1000: return 8;
            case 5000: return 9;
            case Integer.MAX_VALUE: return 10;
            default: return 0;
        }
    }

    static int dense(int key) {
        switch (key) {
            case -2: return 2;
            case -1: return 3;
            case 0: return 4;
            case 1: return 5;
            case 3: return 6;
            case 4: return 7;
            default: return 0;
        }
    }

    /** Its loop outlives several versions of its code, and the later ones have larger frames. */
    static long grows(Node node, int trips) {
        long sum = 0;
        for (int i = 0; i < trips; i++) {
            if (i > 100) sum += keepsArgument(i) + Node.halve(i) + String.valueOf(i % 3).length();
            if (i > 200) sum += node.valueOrMinusOne(node) + keepsArgument(i);
            sum ^= i;
        }
        return sum;
    }

    static void attempt(Runnable action) {
        try {
            action.run();
            System.out.println("returned");
        } catch (RuntimeException thrown) {
            System.out.println(thrown.getClass().getSimpleName() + " in " + thrown.getStackTrace()[0].getMethodName());
        }
    }

    public static void main(String[] args) {
        Node node = new Node();
        node.value = 7;
        node.next = node;
        Node old = new Node();
        Object[] oldArray = new Object[400];
        Object[] strings = new String[1];
        A a = new A();
        long sum = 0;
        for (int i = 0; i < WARM; i++) {
            sum += afterLeaf(node, node) + visit(node, node) + throughLeaf(node) + keepsArgument(i);
            sum += sides(a) + virtualSides(a) + cast(a) + divide(i, 3, i, 5) + truncate(i, i) + choose(i) + dense(i);
            store(strings, "text");
        }
        System.out.println(sum);

        attempt(() -> afterLeaf(node, null));
        attempt(() -> visit(node, null));
        System.out.println(node.visits);
        attempt(() -> throughLeaf(new Node()));
        attempt(() -> sides(null));
        attempt(() -> cast("no shape"));
        attempt(() -> store(strings, a));
        attempt(() -> store(strings, null));
        attempt(() -> divide(1, 0, 1, 1));
        attempt(() -> divide(1, 1, 1, 0));
        System.out.println(divide(Integer.MIN_VALUE, -1, Long.MIN_VALUE, -1));
        System.out.println(truncate(Float.NaN, 1e30) + " " + truncate(3e9f, Double.NaN));
        for (int key : new int[] {Integer.MIN_VALUE, -3, -2, 2, 4, 5, 1000, 5000, Integer.MAX_VALUE}) {
            System.out.print(choose(key) + ":" + dense(key) + " ");
        }
        System.out.println();

        Shape[] shapes = {a, new B(), new C(), new D(), new E(), new F()};
        Object[][] arrays = {new Object[1], new Shape[1]};
        sum = 0;
        for (int i = 0; i < WARM; i++) {
            Shape shape = shapes[i % shapes.length];
            sum += sides(shape) + cast(shape) + (shape instanceof A ? virtualSides((A) shape) : 0);
            store(arrays[i % 2], shape);
        }
        System.out.println(sum);
        attempt(() -> store(arrays[1], "no shape"));
        attempt(() -> store(new B[1], a));
        attempt(() -> cast(node));

        // Only a marked card keeps these young objects alive.
        for (int i = 0; i < WARM; i++) {
            link(old, i);
            linkInArray(oldArray, i);
        }
        System.gc();
        link(old, 41);
        linkInArray(oldArray, 42);
        for (int i = 0; i < 80; i++) node.slots[0] = new byte[200_000];
        System.out.println(old.next.value + " " + ((int[]) oldArray[399])[0]);
        System.out.println(grows(node, 600));
    }
}
