package android.system;

/** The numbers of the signals that programs commonly name to {@link Os#kill}. */
public final class OsConstants {
    public static final int SIGHUP = 1;
    public static final int SIGINT = 2;
    public static final int SIGQUIT = 3;
    public static final int SIGABRT = 6;
    public static final int SIGKILL = 9;
    public static final int SIGTERM = 15;

    private OsConstants() {}
}
