package android.os;

import android.app.ActivityThread;
import android.system.Os;
import android.text.TextUtils;
import android.util.SparseIntArray;
import jdk.internal.android.Device;
import jdk.internal.android.NotSuppliedError;

/** The program's own process. Priorities are recorded, and have no effect. */
public class Process {
    private static final SparseIntArray PRIORITIES = new SparseIntArray();

    public Process() {}

    public static int myPid() {
        return Os.getpid();
    }

    public static int myTid() {
        return tidOf(Thread.currentThread());
    }

    /** The main thread's is the process's number, and all are within the kernel's 22 bits. */
    static int tidOf(Thread thread) {
        return (int) (myPid() + thread.threadId() - Looper.MAIN_THREAD_ID) & 0x3fffff;
    }

    public static int myUid() {
        return Device.number("dexlift.uid");
    }

    public static String myProcessName() {
        return ActivityThread.currentProcessName();
    }

    public static boolean is64Bit() {
        return Build.CPU_ABI.contains("64");
    }

    public static boolean isIsolated() {
        return false;
    }

    public static boolean isApplicationUid(int uid) {
        int withinUser = uid % 100_000;
        return withinUser >= FIRST_APPLICATION_UID && withinUser <= LAST_APPLICATION_UID;
    }

    /** Only the calling thread's time is counted. */
    public static long getElapsedCpuTime() {
        return SystemClock.currentThreadTimeMillis();
    }

    public static long getStartUptimeMillis() {
        return Device.longNumber("dexlift.uptime_ms");
    }

    public static long getStartElapsedRealtime() {
        return getStartUptimeMillis() + Device.longNumber("dexlift.asleep_ms");
    }

    public static int getUidForName(String name) {
        return switch (name) {
            case "" -> -1;
            case "root" -> ROOT_UID;
            case "system" -> SYSTEM_UID;
            case "radio" -> PHONE_UID;
            case "bluetooth" -> BLUETOOTH_UID;
            case "wifi" -> WIFI_UID;
            case "shell" -> SHELL_UID;
            default -> numberIn(name);
        };
    }

    private static int numberIn(String name) {
        if (!TextUtils.isDigitsOnly(name)) {
            throw new NotSuppliedError("the number of the user or group \"" + name + "\" is not supplied");
        }
        return Integer.parseInt(name);
    }

    public static int getGidForName(String name) {
        return getUidForName(name);
    }

    public static void setThreadPriority(int priority) {
        setThreadPriority(0, priority);
    }

    /** The thread 0 is the calling one. */
    public static void setThreadPriority(int tid, int priority) {
        synchronized (PRIORITIES) {
            PRIORITIES.put(tid == 0 ? myTid() : tid, Math.max(-20, Math.min(priority, THREAD_PRIORITY_LOWEST)));
        }
    }

    public static int getThreadPriority(int tid) {
        synchronized (PRIORITIES) {
            return PRIORITIES.get(tid == 0 ? myTid() : tid, Device.number("dexlift.thread_priority"));
        }
    }

    public static void killProcess(int pid) {
        sendSignal(pid, SIGNAL_KILL);
    }

    /** Killing the program ends the VM, with the status that a shell would report. */
    public static void sendSignal(int pid, int signal) {
        if (pid == myPid() && signal == SIGNAL_KILL) {
            Runtime.getRuntime().halt(128 + SIGNAL_KILL);
        }
        Os.kill(pid, signal);
    }
}
