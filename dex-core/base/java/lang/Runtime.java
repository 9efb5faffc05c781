package java.lang;

import java.io.File;
import java.io.IOException;
import java.lang.ref.ReferenceDaemon;

/** The VM as a program sees it: memory, processors, and how it ends. */
public class Runtime {
    private static final Runtime INSTANCE = new Runtime();

    /** Guards {@link #hooks} and {@link #lastActions}. */
    private static final Object LOCK = new Object();

    /** Held from the start of an exit, so that a second exit waits for the first. */
    private static final Object EXITING = new Object();

    /** Null once shutdown has begun. */
    private static Thread[] hooks = new Thread[0];

    private static final Runnable[] lastActions = new Runnable[10];

    private Runtime() {}

    public static Runtime getRuntime() {
        return INSTANCE;
    }

    public void exit(int status) {
        synchronized (EXITING) {
            runShutdownHooks();
            nativeHalt(status);
        }
    }

    public void halt(int status) {
        nativeHalt(status);
    }

    public void addShutdownHook(Thread hook) {
        synchronized (LOCK) {
            if (indexOfHook(hook) >= 0) {
                throw new IllegalArgumentException("Hook previously registered");
            }
            if (hook.isAlive()) {
                throw new IllegalArgumentException("Hook already running");
            }
            Thread[] more = new Thread[hooks.length + 1];
            System.arraycopy(hooks, 0, more, 0, hooks.length);
            more[hooks.length] = hook;
            hooks = more;
        }
    }

    public boolean removeShutdownHook(Thread hook) {
        synchronized (LOCK) {
            int at = indexOfHook(hook);
            if (at < 0) {
                return false;
            }
            Thread[] fewer = new Thread[hooks.length - 1];
            System.arraycopy(hooks, 0, fewer, 0, at);
            System.arraycopy(hooks, at + 1, fewer, at, fewer.length - at);
            hooks = fewer;
            return true;
        }
    }

    private static int indexOfHook(Thread hook) {
        if (hooks == null) {
            throw new IllegalStateException("Shutdown in progress");
        }
        Checks.notNull(hook);
        int at = hooks.length - 1;
        while (at >= 0 && hooks[at] != hook) {
            at--;
        }
        return at;
    }

    /** Registers one of the class library's own actions, such as deleting files, to run after the program's hooks. */
    static void addLastAction(int slot, Runnable action) {
        synchronized (LOCK) {
            lastActions[slot] = action;
        }
    }

    /** Runs the hooks, once, and waits for them. The VM calls this after the last thread that is not a daemon. */
    static void runShutdownHooks() {
        synchronized (EXITING) {
            Thread[] pending;
            synchronized (LOCK) {
                pending = hooks;
                hooks = null;
            }
            if (pending == null) {
                return;
            }
            for (Thread hook : pending) {
                if (hook.getState() == Thread.State.NEW) {
                    hook.start();
                }
            }
            for (Thread hook : pending) {
                hook.joinUninterruptibly();
            }
            for (Runnable action : lastActions) {
                if (action != null) {
                    action.run();
                }
            }
        }
    }

    public Process exec(String command) throws IOException {
        return exec(command, null, null);
    }

    public Process exec(String command, String[] environment) throws IOException {
        return exec(command, environment, null);
    }

    public Process exec(String command, String[] environment, File directory) throws IOException {
        if (command.isEmpty()) {
            throw new IllegalArgumentException("Empty command");
        }
        return exec(command.trim().split("\\s+"), environment, directory);
    }

    public Process exec(String[] command) throws IOException {
        return exec(command, null, null);
    }

    public Process exec(String[] command, String[] environment) throws IOException {
        return exec(command, environment, null);
    }

    public Process exec(String[] command, String[] environment, File directory) throws IOException {
        throw new SecurityException("Child processes are not supported: " + command[0]);
    }

    public native int availableProcessors();

    public native long freeMemory();

    public native long totalMemory();

    public native long maxMemory();

    public native void gc();

    public void runFinalization() {
        ReferenceDaemon.awaitFinalizers();
    }

    public void load(String path) {
        loadLibrary(path);
    }

    public void loadLibrary(String name) {
        throw new UnsatisfiedLinkError("Native libraries are not supported: " + Checks.notNull(name));
    }

    public static Version version() {
        return Version.parse(System.getProperty("java.specification.version"));
    }

    private static native void nativeHalt(int status);

    @FromJdk
    public static final class Version {
        private Version() {}

        public static native Version parse(String text);
    }
}
