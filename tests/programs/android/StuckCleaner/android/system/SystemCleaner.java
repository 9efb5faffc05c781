package android.system;

public final class SystemCleaner {
    public static native java.lang.ref.Cleaner cleaner();
}
