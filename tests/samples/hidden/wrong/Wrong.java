package wrong;

import static kit.Kit.shift;
import static kit.Kit.use;

import android.os.Build;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;

/** Each of these would give a wrong string if it were simply run. */
public class Wrong {
    static int late = 1;
    static boolean mode;
    static int calls;
    static int turn;
    static final int[] TABLE = {1};
    static final int[] LENT = {1};
    static final byte[] GIVEN = {1};
    static final Map<String, Integer> KEYS = new HashMap<>();
    static final Random STREAM = new Random(1);
    static final long STARTED = System.nanoTime();
    static Wrong instance;
    int key;

    static { KEYS.put("k", 1); }

    static Wrong get() {
        if (instance == null) instance = new Wrong();
        return instance;
    }

    static byte[] given() { return GIVEN; }
    static void bump(int[] values) { values[0]++; }
    static native int fromLibrary();

    public void onCreate(int value) {
        late = value;
        mode = true;
        TABLE[0] = 9;
        bump(LENT);
        given()[0] = 9;
        KEYS.put("k", 9);
        get().key = 9;
    }

    static String rolling(String text) { return shift(text, calls++); }

    static String alternating(String text) {
        turn = (turn + 1) % 128;
        return shift(text, turn % 2 == 0 ? 1 : 2);
    }

    static void parameter(int key) { use(shift("cipher", key)); } //? parameter: parameter 1
    static void branch(boolean flag) { use(shift("cipher", flag ? 1 : 2)); } //? branch: a branch on the caller
    static void clock() { use(shift("cipher", (int) (System.currentTimeMillis() % 2))); } //? clock: the clock
    static void rarely() { use(shift("cipher", System.nanoTime() % 100000 == 0 ? 1 : 2)); } //? rarely: the clock
    static void started() { use(shift("cipher", (int) STARTED)); } //? started: the clock
    static void date() { use(shift("cipher", java.util.Calendar.getInstance().get(1))); } //? date: the clock
    static void chance() { use(shift("cipher", new Random().nextInt(2))); } //? chance: randomness
    static void identity() { use(shift("cipher", ("" + new Object()).length())); } //? identity: randomness
    static void model() { use(shift("cipher", Build.MODEL.length())); } //? model: android.os.Build.MODEL
    static void version() { use(shift("cipher", Build.VERSION.SDK_INT)); } //? version: SDK_INT
    static void property() { use(shift("cipher", System.getProperty("os.arch").length())); } //? property: os.arch
    static void depth() { use(shift("cipher", new Throwable().getStackTrace().length)); } //? depth: own caller
    static void natively() { use(shift("cipher", fromLibrary())); } //? natively: native method wrong.Wrong.fromLibrary
    static void setLater() { use(shift("cipher", late)); } //? setLater: wrong.Wrong.onCreate may change
    static void byMode() { use(shift("cipher", mode ? 1 : 2)); } //? byMode: wrong.Wrong.mode
    static void element() { use(shift("cipher", TABLE[0])); } //? element: wrong.Wrong.TABLE
    static void lent() { use(shift("cipher", LENT[0])); } //? lent: wrong.Wrong.LENT
    static void gotten() { use(shift("cipher", GIVEN[0])); } //? gotten: wrong.Wrong.GIVEN
    static void mapped() { use(shift("cipher", KEYS.get("k"))); } //? mapped: wrong.Wrong.KEYS
    static void streamed() { use(shift("cipher", STREAM.nextInt(9))); } //? streamed: wrong.Wrong.STREAM
    static void singleton() { use(shift("cipher", get().key)); } //? singleton: wrong.Wrong.key
    static void rolled() { use(rolling("cipher")); } //? rolled: wrong.Wrong.calls
    static void alternated() { use(alternating("cipher")); } //? alternated: wrong.Wrong.turn

    static void filled(java.io.InputStream in) throws Exception {
        byte[] key = {1};
        in.read(key);
        use(shift("cipher", key[0])); //? filled: parameter 1
    }

    static void fallback() {
        int key;
        try {
            key = Class.forName("android.hardware.Absent").getName().length();
        } catch (ClassNotFoundException e) {
            key = 0;
        }
        use(shift("cipher", key)); //? fallback: missing class android.hardware.Absent
    }

    static void threaded() throws Exception {
        int[] key = {1};
        Thread worker = new Thread() {
            @Override
            public void run() { key[0] = 2; }
        };
        worker.start();
        worker.join();
        use(shift("cipher", key[0])); //? threaded: Thread
    }
}
