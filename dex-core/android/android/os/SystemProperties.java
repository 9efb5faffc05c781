package android.os;

import android.text.TextUtils;
import jdk.internal.android.Device;

/** Android's hidden view of the device's properties. One that is not set is empty. */
public class SystemProperties {
    private SystemProperties() {}

    public static String get(String key) {
        return get(key, "");
    }

    public static String get(String key, String fallback) {
        String value = key.isEmpty() ? null : Device.value(key);
        if (!TextUtils.isEmpty(value)) {
            return value;
        }
        return fallback != null ? fallback : "";
    }

    public static int getInt(String key, int fallback) {
        long value = getLong(key, fallback);
        return value == (int) value ? (int) value : fallback;
    }

    public static long getLong(String key, long fallback) {
        try {
            return Long.decode(get(key));
        } catch (NumberFormatException e) {
            return fallback;
        }
    }

    public static boolean getBoolean(String key, boolean fallback) {
        return switch (get(key)) {
            case "1", "y", "yes", "on", "true" -> true;
            case "0", "n", "no", "off", "false" -> false;
            default -> fallback;
        };
    }
}
