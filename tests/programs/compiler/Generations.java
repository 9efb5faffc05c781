//! flags: --max-heap 16m
//! java: -Xmx16m
//! counts: young collections, full collections
//! skip: interp-gc jit-gc: it makes its own collections, by allocating a great deal
/** Old objects that point to young ones, through every kind of store; then a full heap, which is survivable. */
public class Generations {
    static final class Node {
        final long value;
        final byte[] padding = new byte[200];
        Node next;

        Node(long value, Node next) {
            this.value = value;
            this.next = next;
        }
    }

    static Node recent;

    static long churn() {
        Node[] large = new Node[100_000];
        Node[] pair = new Node[2];
        Node anchor = new Node(0, null);
        System.gc();
        long sum = 0;
        for (int i = 0; i < 120_000; i++) {
            Node node = new Node(i, null);
            switch (i % 400) {
                case 0 -> large[i * 7 % large.length] = node;
                case 1 -> anchor.next = new Node(i, anchor.next);
                case 2 -> recent = node;
                case 3 -> {
                    pair[1] = node;
                    System.arraycopy(pair, 0, large, i / 2, 2);
                }
                default -> sum += recent.value & 1;
            }
        }
        for (Node node : large.clone()) {
            sum += node == null ? 0 : node.value;
        }
        for (Node node = anchor; node != null; node = node.next) {
            sum += node.value * 3;
        }
        return sum;
    }

    static boolean exhaust() {
        Object[] chain = null;
        try {
            while (true) {
                chain = new Object[] {chain, new long[1000]};
            }
        } catch (OutOfMemoryError e) {
            return chain != null;
        }
    }

    public static void main(String[] args) {
        System.out.println(churn());
        System.out.println(exhaust());
        System.out.println(exhaust());
        try {
            System.out.println(new long[Integer.MAX_VALUE - args.length].length);
        } catch (OutOfMemoryError e) {
            System.out.println("too large");
        }
        System.out.println(new int[1_000_000].length);
    }
}
