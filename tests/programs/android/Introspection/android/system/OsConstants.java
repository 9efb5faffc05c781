package android.system;

public final class OsConstants {
    public static int SIGQUIT;
    public static int SIGHUP;
}
