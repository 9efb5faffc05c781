package sun.misc;

public class Cleaner {
    public static native Cleaner create(Object referent, Runnable action);

    public native void clean();
}
