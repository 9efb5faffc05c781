package android.system;

public final class Os {
    public static native int getpid();

    public static native void kill(int pid, int signal);
}
