//! args: 6
//! counts: deoptimisations, young collections, full collections
import java.lang.ref.WeakReference;

/**
 * Sixteen threads allocate, lock, load classes and deoptimise while collections run. The argument is the number of
 * rounds; scripts/stress runs a longer form many times.
 */
public class Stress {
    static final int THREADS = 16;

    /** Each round calls through this on a class that compiled code has not seen before. */
    public interface Step {
        int apply(int value);
    }

    static final class Node {
        final int value;
        final int[] copies;
        final Node next;

        Node(int value, Node next) {
            this.value = value;
            this.next = next;
            copies = new int[1 + value % 700];
            copies[copies.length - 1] = value;
        }
    }

    static final class Account {
        long balance;
        /** An old object that keeps being pointed at young ones, by different threads. */
        Node latest;
    }

    static final Account[] ACCOUNTS = {new Account(), new Account(), new Account()};
    static int failures;
    static int arrived;
    static volatile Object litter;

    static synchronized void fail(Object what) {
        failures++;
        System.out.println("failed: " + what);
    }

    static void check(Node node, int count) {
        for (; node != null; node = node.next, count--) {
            if (node.copies[node.copies.length - 1] != node.value || node.value != count - 1) {
                fail("a node was damaged");
            }
        }
    }

    /** Holds a lock and references while the call in its loop changes target, and a cold branch is first taken. */
    static long compute(Step usual, Step fresh, Node nodes, int round) {
        long sum = 0;
        synchronized (nodes) {
            for (int i = 0; i < 3000; i++) {
                sum += (i < 2900 ? usual : fresh).apply(i);
                if (round > 2 && i == 2000) {
                    sum += nodes.copies[nodes.copies.length - 1] - nodes.value;
                }
            }
        }
        return sum;
    }

    static void transfer(int from, int to, Node nodes) {
        synchronized (ACCOUNTS[Math.min(from, to)]) {
            synchronized (ACCOUNTS[Math.max(from, to)]) {
                ACCOUNTS[from].balance--;
                ACCOUNTS[to].balance++;
                Node previous = ACCOUNTS[to].latest;
                check(previous, previous == null ? 0 : previous.value + 1);
                ACCOUNTS[to].latest = nodes;
            }
        }
    }

    /** Each lambda is a class of its own, which the threads race to load. */
    static Step doubler(int round) {
        return switch (round % 12) {
            case 0 -> value -> value * 2;
            case 1 -> value -> value + value;
            case 2 -> value -> value << 1;
            case 3 -> value -> value * 3 - value;
            case 4 -> value -> -value * -2;
            case 5 -> value -> value * 4 / 2;
            case 6 -> value -> (int) (value * 2L);
            case 7 -> value -> (int) (value * 2.0);
            case 8 -> value -> Math.addExact(value, value);
            case 9 -> value -> Late.FACTOR[0] * value;
            case 10 -> value -> Later.FACTOR[0] * value;
            default -> value -> Integer.rotateLeft(value, 1);
        };
    }

    static final class Late {
        static final int[] FACTOR = {2};
    }

    static final class Later {
        static final int[] FACTOR = Late.FACTOR.clone();
    }

    static void work(int id, int rounds) throws Exception {
        Step usual = value -> value;
        for (int round = 0; round < rounds; round++) {
            Node nodes = null;
            for (int i = 0; i < 4 + round * 10 % 600; i++) {
                nodes = new Node(i, nodes);
            }
            int hash = nodes.hashCode();
            WeakReference<Node> weak = new WeakReference<>(nodes);

            // A class that no round has needed before, which is the same one however it is reached.
            Class<?> made = Class.forName("[".repeat(round % 250 + 2) + "LStress$Node;");
            if (made.getComponentType() != Class.forName(made.getName().substring(1))) {
                fail("a class was made twice");
            }
            Step fresh = round == 0 ? usual : doubler(round);
            if (compute(usual, fresh, nodes, round) != 4_498_500 + (round == 0 ? 0 : 294_950)) {
                fail("a wrong sum");
            }
            for (int i = 0; i < 20; i++) {
                transfer((id + i) % 3, (id + i + 1 + round % 2) % 3, nodes);
            }
            if (round % THREADS == id) {
                System.gc();
            } else {
                litter = new byte[450_000];
            }
            check(nodes, nodes.value + 1);
            if (nodes.hashCode() != hash || weak.get() != nodes) {
                fail("an object lost its identity");
            }
            awaitAll(round);
        }
    }

    static synchronized void awaitAll(int round) throws InterruptedException {
        if (++arrived % THREADS == 0) {
            Stress.class.notifyAll();
        }
        while (arrived < (round + 1) * THREADS) {
            Stress.class.wait();
        }
    }

    public static void main(String[] args) throws Exception {
        int rounds = Integer.parseInt(args[0]);
        Thread[] threads = new Thread[THREADS];
        for (int i = 0; i < THREADS; i++) {
            int id = i;
            threads[i] = new Thread(() -> {
                try {
                    work(id, rounds);
                } catch (Throwable e) {
                    e.printStackTrace();
                    System.exit(1);
                }
            });
            threads[i].start();
        }
        for (Thread thread : threads) {
            thread.join();
        }
        System.out.println("balance " + (ACCOUNTS[0].balance + ACCOUNTS[1].balance + ACCOUNTS[2].balance));
        System.out.println("failures " + failures);
    }
}
