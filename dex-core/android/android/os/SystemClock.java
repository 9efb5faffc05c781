package android.os;

import dalvik.system.VMDebug;
import jdk.internal.android.Device;

/** Clocks that count from the device's start, which was some time before the VM's. */
public final class SystemClock {
    private static final long NANOS_PER_MILLI = 1_000_000;

    private SystemClock() {}

    public static long uptimeNanos() {
        return Device.longNumber("dexlift.uptime_ms") * NANOS_PER_MILLI + System.nanoTime();
    }

    public static long uptimeMillis() {
        return uptimeNanos() / NANOS_PER_MILLI;
    }

    public static long elapsedRealtimeNanos() {
        return Device.longNumber("dexlift.asleep_ms") * NANOS_PER_MILLI + uptimeNanos();
    }

    public static long elapsedRealtime() {
        return elapsedRealtimeNanos() / NANOS_PER_MILLI;
    }

    public static long currentThreadTimeMillis() {
        return Device.longNumber("dexlift.cpu_time_ms") + VMDebug.threadCpuTimeNanos() / NANOS_PER_MILLI;
    }

    /** An interrupt does not shorten it, and is left for later. */
    public static void sleep(long millis) {
        long start = System.nanoTime();
        long left = millis;
        boolean wasInterrupted = false;
        do {
            try {
                Thread.sleep(left);
            } catch (InterruptedException e) {
                wasInterrupted = true;
            }
            left = millis - (System.nanoTime() - start) / NANOS_PER_MILLI;
        } while (left > 0);
        if (wasInterrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
