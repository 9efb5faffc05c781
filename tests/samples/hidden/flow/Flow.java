package flow;

import static kit.Kit.shift;
import static kit.Kit.use;

import java.io.File;

/** Arguments that must be followed through branches, loops and handlers. */
public class Flow {
    static boolean debug;
    static int zero;
    private static final String[] PATHS = {",o]cg'jk", ",otmm]d%hi"};
    private final int key;

    Flow(int unrelated) { key = PATHS.length + 7; }

    String byField() { return shift("ZecggdfScSQ", key); } //> constructed

    static void flattened(int count, boolean flag) {
        String text = null;
        int key = 0, trip = 0, state = 1;
        while (true) {
            switch (state) {
                case 1: key = 5; state = 2; break;
                case 2: state = trip < count ? 3 : 5; break;
                case 3: text = "dhxl_[t`baa"; state = flag ? 4 : 6; break;
                case 4: use(shift(text, key)); state = 6; break; //> in the loop
                case 5: use(shift("W[hXdpdWSlXZYY", key * 2)); return; //> after the loop
                case 6: trip++; state = 2; break;
                default: use(shift("a decoy", key)); return; //? flattened: never reached
            }
        }
    }

    static String byHashes() {
        String state = "start", text = null;
        while (true) {
            switch (state.hashCode() ^ 77) {
                case 109757487: text = "d\\ma][uhhTfV"; state = "end"; break;
                case 100502: return shift(text, 4); //> hashed state
            }
        }
    }

    static String opaque(int x) {
        int key = 11;
        if (x * (x + 1) % 2 != 0) key = 12;
        if (zero * 7 + 1 == 0) key = 13;
        return shift("ddTcfU", key + (x ^ x)); //> opaque
    }

    static String byThrow() {
        int key = 1;
        try {
            key = 20;
            key /= zero;
        } catch (ArithmeticException e) {
            key++;
        }
        return shift("_R[W^T", key); //> thrown
    }

    static boolean isRooted() {
        for (String path : PATHS) {
            if (new File(shift(path, 3)).exists()) return true; //> /sbin/su
        } //> /system/su
        return false;
    }

    static void handler() {
        try {
            use("a".toUpperCase());
        } catch (RuntimeException e) {
            use(shift("cgwXu]UaV]Ua", 6)); //> in a handler
        }
    }

    static void underFlag() {
        if (debug) use(shift("\\\\Xj[Z[_W", 8)); //> debugging
    }

    static String either(boolean flag) {
        String text = flag ? "wbozcg\\\\[Y" : "llpz[mwXba"; //> yes indeed
        return shift(text, 2); //> not at all
    }

    static void madeOnEachPath(boolean first, boolean second) {
        if (first) use(1);
        int[] keys = {14, 15};
        if (second) use(2);
        use(shift("dQ\\SlM]\\Ja", keys[1])); //> same array
    }

    static void endless(java.util.Iterator<?> events) {
        while (true) use(events.next() + shift("emo{`p^j", 1)); //> for ever
    }

    static String sameRegardless() {
        long now = System.currentTimeMillis();
        int key = (now > 0 ? 30 : 31) + (int) (now >> 63) + (int) Math.random() + new java.util.Random().nextInt(1);
        return shift("TFG@PAH@ML", key); //> regardless
    }
}
