package hostile;

import static kit.Kit.shift;
import static kit.Kit.use;

import java.util.ArrayList;
import java.util.List;

/** Sites that must fail alone. */
public class Hostile {
    static String decode(String text, int trick) throws Exception {
        List<long[]> hoard = new ArrayList<>();
        while (trick == 1) text = text.trim();
        if (trick == 2) System.exit(3);
        while (trick == 3) hoard.add(new long[1 << 20]);
        if (trick == 4) return decode(text, trick) + text;
        if (trick == 5) new java.util.concurrent.CountDownLatch(1).await();
        for (int i = 0; trick == 7 && i < 100; i++) new Spinner().start();
        return shift(text, 1);
    }

    static class Spinner extends Thread {
        @Override
        public void run() { while (true) {} }
    }

    static void loops() throws Exception { use(decode("cipher", 1)); } //? loops: timed out
    static void hoards() throws Exception { use(decode("cipher", 3)); } //? hoards: out of memory
    static void recurses() throws Exception { use(decode("cipher", 4)); } //? recurses: overflowed the stack
    static void waits() throws Exception { use(decode("mm|s\\cmae]", 5)); } //> no waiting
    static void spawns() throws Exception { use(decode("mm|pcl^Y[i", 7)); } //> no threads

    static void exits() throws Exception {
        use(decode("cipher", 2)); //? exits: exits with status 3
        use(decode("`dqamym`\\uZl\\f", 0)); //> after the exit
    }

    static class Stuck {
        static int key = 1;

        static { while (key > 0) key |= 2; }

        static String stuck() { return shift("cipher", key); } //? stuck: depends on
    }

    static String escapes() { return new String(kit.Kit.xor(new byte[] {30, 94, 55, 79, 15}, 5)); } //> \u001b[2J\n
}
