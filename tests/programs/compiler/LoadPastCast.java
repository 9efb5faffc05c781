//! compiled: ->scanCast( ->scanTest( ->scanCall( ->scanLength( ->scanCatch( ->scanStored( ->scanRead( ->scanBoxed(
/**
 * A load is safe only behind the check that gave its object a type. In each `scan` that check never passes, so the
 * field must never be read from the int array, whose bits would reach the collector as a reference.
 */
public class LoadPastCast {
    interface Source {
        Object last();
    }

    static class Node implements Source {
        Object left, middle, right;

        public Object last() {
            return right;
        }
    }

    static class Numbers implements Source {
        int left, middle, right;

        public Object last() {
            return null;
        }
    }

    static class Failure extends RuntimeException {
        Object detail;
    }

    static class Mistake extends RuntimeException {
        int detail;
    }

    static Object garbage, found;
    static int total;

    static Object cast(Object value, int tag) {
        if (tag != 0) {
            Node node = (Node) value;
            if (tag == 2) return node.right;
        }
        return null;
    }

    static Object test(Object value, int tag) {
        return tag != 0 && value instanceof Node ? ((Node) value).right : null;
    }

    static Object call(Source source, int tag) {
        return tag != 0 ? source.last() : null;
    }

    static Object first(Object value, int tag) {
        if (tag != 0) {
            Object[] array = (Object[]) value;
            if (tag == 2 && array.length > 0) return array[0];
        }
        return null;
    }

    static Object caught(RuntimeException exception, int tag) {
        try {
            if (tag != 0) throw exception;
        } catch (Failure failure) {
            return failure.detail;
        }
        return null;
    }

    static void put(Object[] objects, Object value) {
        objects[0] = value;
    }

    /** Only the store's own check says that the value is a node. */
    static Object stored(Node[] nodes, Object value, int tag) {
        if (tag == 0) return null;
        put(nodes, value);
        return nodes[0].right;
    }

    /** The same element, read before and after the cast of its array. */
    static Object read(Object[] objects, int tag) {
        Object element = objects[0];
        return tag != 0 && element != null ? ((Node[]) objects)[0].right : null;
    }

    /** The array is taken apart, which leaves nothing between the value and the load. The other store hides it until then. */
    static Object boxed(Object value, Object[] others, int tag) {
        if (tag == 0) return null;
        Node[] nodes = new Node[1];
        put(nodes, value);
        others[0] = null;
        return nodes[0].right;
    }

    static void scanCast(int[] numbers, int[] tags) {
        for (int tag : tags) {
            garbage = new int[100];
            found = cast(numbers, tag);
        }
    }

    static void scanTest(int[] numbers, int[] tags) {
        for (int tag : tags) {
            garbage = new int[100];
            found = test(numbers, tag);
        }
    }

    static void scanCall(Source source, int[] tags) {
        for (int tag : tags) {
            garbage = new int[100];
            found = call(source, tag);
        }
    }

    static void scanLength(int[] numbers, int[] tags) {
        for (int tag : tags) {
            garbage = new int[100];
            found = first(numbers, tag);
        }
    }

    static void scanCatch(RuntimeException exception, int[] tags) {
        for (int tag : tags) {
            garbage = new int[100];
            found = caught(exception, tag);
        }
    }

    static void scanStored(Node[] nodes, Object numbers, int[] tags) {
        for (int tag : tags) {
            garbage = new int[100];
            found = stored(nodes, numbers, tag);
        }
    }

    static void scanRead(Object[] objects, int[] tags) {
        Object before = objects[0];
        for (int tag : tags) {
            garbage = new int[100];
            found = read(objects, tag);
        }
        garbage = before;
    }

    static void scanBoxed(Object numbers, Object[] others, int[] tags) {
        for (int tag : tags) {
            garbage = new int[100];
            found = boxed(numbers, others, tag);
        }
    }

    /** The check of the store is the same on every trip, and is asked of null if it is hoisted. */
    static void fill(Object[] objects, Object value, int[] tags) {
        for (int i = 0; i < tags.length; i++) {
            if (tags[i] != 0) objects[tags[i]] = value;
        }
    }

    static void train() {
        Node node = new Node();
        Node[] nodes = {node};
        Failure failure = new Failure();
        Source[] sources = {node, new Numbers()};
        Object[][] arrays = {new Node[2], new Source[2], new Object[2]};
        int[] tags = {1, 0, 1};
        for (int i = 0; i < 150; i++) {
            int tag = i % 3;
            cast(tag == 1 ? null : node, tag);
            test(i % 2 == 0 ? nodes : node, tag);
            call(sources[i % 2], tag);
            first(tag == 1 ? null : nodes, tag);
            caught(failure, tag);
            stored(nodes, node, tag);
            read(nodes, tag);
            boxed(node, arrays[2], tag);
            fill(arrays[tag], node, tags);
        }
    }

    public static void main(String[] args) {
        train();
        int[] numbers = new int[4];
        Numbers source = new Numbers();
        Mistake mistake = new Mistake();
        Object[] objects = {numbers};
        Node[] nodes = new Node[1];
        int[] tags = new int[20];
        for (int megabytes = 1; megabytes < 512; megabytes += 32) {
            int bits = megabytes << 20 | 0x124;
            numbers[0] = source.right = mistake.detail = bits;
            scanCast(numbers, tags);
            scanTest(numbers, tags);
            scanCall(source, tags);
            scanLength(numbers, tags);
            scanCatch(mistake, tags);
            scanStored(nodes, numbers, tags);
            scanRead(objects, tags);
            scanBoxed(numbers, nodes, tags);
            fill(null, source, tags);
        }
        System.out.println(found);
    }
}
