package m;

import java.lang.ref.WeakReference;

public class Telling {
    /** Differs between the engines, as Java allows: compiled code makes no arrays here, so nothing is collected. */
    static boolean isCollected() {
        WeakReference<Object> reference = new WeakReference<>(new Object());
        long sum = 0;
        for (int i = 0; i < 200_000; i++) {
            long[] pair = {i, sum};
            sum = pair[0] + pair[1];
        }
        return sum != 0 && reference.get() == null;
    }
}
