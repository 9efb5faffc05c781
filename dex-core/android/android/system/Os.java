package android.system;

import jdk.internal.android.Device;

/** The calls of Android's POSIX interface that concern only the program itself. */
public final class Os {
    private Os() {}

    public static int getpid() {
        return Device.number("dexlift.pid");
    }

    public static int gettid() {
        return android.os.Process.myTid();
    }

    public static int getuid() {
        return android.os.Process.myUid();
    }

    /**
     * No signal leaves the VM, since the process may be a host's. To its own number, a program may send 0, which only asks
     * whether the process exists, and {@code SIGQUIT}, which prints the stack of every thread on standard error.
     */
    public static void kill(int pid, int signal) {
        if (pid != getpid()) {
            throw new SecurityException("Access to other processes is not supported");
        }
        if (signal == OsConstants.SIGQUIT) {
            System.err.print(describeThreads());
        } else if (signal != 0) {
            throw new SecurityException("Sending signal " + signal + " is not supported");
        }
    }

    private static String describeThreads() {
        ThreadGroup root = Thread.currentThread().getThreadGroup();
        while (root.getParent() != null) {
            root = root.getParent();
        }
        Thread[] threads;
        int count;
        do {
            threads = new Thread[2 * root.activeCount() + 1];
            count = root.enumerate(threads);
        } while (count == threads.length);

        StringBuilder text = new StringBuilder();
        for (int i = 0; i < count; i++) {
            Thread thread = threads[i];
            text.append('"').append(thread.getName()).append(thread.isDaemon() ? "\" daemon " : "\" ");
            text.append(thread.getState()).append('\n');
            for (StackTraceElement frame : thread.getStackTrace()) {
                text.append("\tat ").append(frame).append('\n');
            }
            text.append('\n');
        }
        return text.toString();
    }
}
