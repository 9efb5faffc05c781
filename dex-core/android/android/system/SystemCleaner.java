package android.system;

import java.lang.ref.Cleaner;
import java.lang.ref.Cleanups;

/** The cleaner that a whole program shares. Its actions run on the finalizer thread, and must not block or throw. */
public final class SystemCleaner {
    private SystemCleaner() {}

    public static Cleaner cleaner() {
        return Cleanups.systemCleaner();
    }
}
