package dalvik.system;

public final class VMRuntime {
    public static native VMRuntime getRuntime();

    public native int getTargetSdkVersion();

    public native void setTargetSdkVersion(int version);
}
