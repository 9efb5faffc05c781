package jdk.internal.misc;

import java.io.PrintStream;

/** The state of the VM, as the JDK asks for it. By the time that any of its code runs, booting is over. */
public final class VM {
    private static final int BOOTED = 4;

    private VM() {}

    public static int initLevel() {
        return BOOTED;
    }

    public static boolean isBooted() {
        return true;
    }

    public static boolean isModuleSystemInited() {
        return true;
    }

    public static boolean isJavaLangInvokeInited() {
        return true;
    }

    public static boolean isSetUID() {
        return false;
    }

    public static boolean isSystemDomainLoader(ClassLoader loader) {
        return loader == null || loader == ClassLoader.getPlatformClassLoader();
    }

    public static long maxDirectMemory() {
        return Runtime.getRuntime().maxMemory();
    }

    public static boolean isDirectMemoryPageAligned() {
        return false;
    }

    public static String getSavedProperty(String key) {
        return System.getProperty(key);
    }

    public static PrintStream initialErr() {
        return System.err;
    }

    public static ClassLoader latestUserDefinedLoader() {
        Class<?> latest = latestApplicationClass();
        return latest == null ? ClassLoader.getPlatformClassLoader() : latest.getClassLoader();
    }

    /** The nanoseconds from a second of the epoch until now, or -1 if that is too far. */
    public static native long getNanoTimeAdjustment(long second);

    private static native Class<?> latestApplicationClass();
}
