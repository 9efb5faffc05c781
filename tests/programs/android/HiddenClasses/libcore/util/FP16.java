package libcore.util;

public final class FP16 {
    public static native short toHalf(float value);

    public static native float toFloat(short half);

    public static native boolean isNaN(short half);

    public static native short ceil(short half);
}
