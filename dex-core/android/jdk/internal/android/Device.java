package jdk.internal.android;

import java.util.Locale;

/**
 * Every value of Android's classes that differs among devices or runs, other than the time that has passed.
 *
 * <p>Each is read through {@link #value}, so a host that watches that method knows when a result may rest on one. Each
 * also has a second, equally plausible value, which the system property {@code dexlift.device=other} chooses.
 */
public final class Device {
    private Device() {}

    /** The system property of this name, or else what is made up for it. That is null for an unknown name. */
    public static String value(String name) {
        String chosen = System.getProperty(name);
        return chosen != null ? chosen : madeUp(name);
    }

    public static int number(String name) {
        return Integer.parseInt(value(name));
    }

    public static long longNumber(String name) {
        return Long.parseLong(value(name));
    }

    public static Locale locale() {
        return Locale.forLanguageTag(value("persist.sys.locale"));
    }

    private static String madeUp(String name) {
        return switch (name) {
            case "ro.product.name", "ro.product.device", "ro.product.board", "ro.product.manufacturer",
                    "ro.product.brand", "ro.product.model", "ro.hardware", "ro.build.user", "ro.build.host" ->
                either("dexlift", "Other 2");
            case "ro.soc.manufacturer", "ro.soc.model", "ro.bootloader", "ro.boot.hardware.sku",
                    "ro.boot.product.hardware.sku", "ro.serialno", "ro.baseband" ->
                either("unknown", "X2");
            case "ro.build.id", "ro.build.display.id" -> either("UP1A.231005.007", "TQ3A.230901.001.C2");
            case "ro.build.type" -> either("user", "userdebug");
            case "ro.build.tags" -> either("release-keys", "dev-keys");
            case "ro.build.date.utc" -> either("1696464000", "1693526461");
            case "ro.build.fingerprint" -> fingerprint();
            case "ro.build.version.sdk" -> either("34", "33");
            case "ro.build.version.release" -> either("14", "13");
            case "ro.build.version.codename" -> "REL";
            case "ro.build.version.incremental" -> either("1", "10750268");
            case "ro.build.version.base_os" -> either("", "other");
            case "ro.build.version.security_patch" -> either("2023-10-05", "2023-09-01");
            case "ro.product.cpu.abi" -> either("arm64-v8a", "x86_64");
            case "ro.sf.lcd_density" -> either("420", "320");
            case "persist.sys.locale" -> either(defaultLocale(), "de-DE");
            case "dexlift.screen.width" -> either("1080", "822");
            case "dexlift.screen.height" -> either("2340", "1782");
            case "dexlift.long_press_timeout" -> either("400", "1000");
            case "dexlift.pid" -> Integer.toString(isOther() ? hostPid() / 2 + 4099 : hostPid());
            case "dexlift.uid" -> either("10100", "10237");
            case "dexlift.thread_priority" -> either("0", "-10");
            case "dexlift.uptime_ms" -> either("3600000", "987654321");
            case "dexlift.asleep_ms" -> either("600000", "123456789");
            case "dexlift.cpu_time_ms" -> either("50", "7321");
            case "dexlift.install_time_ms" -> either("1696464000000", "1701234567891");
            case "dexlift.installer" -> either("", "com.android.vending");
            case "dexlift.has_other_packages" -> either("false", "true");
            case "dexlift.grants_permissions" -> either("true", "false");
            case "dexlift.apk_path" -> either(Apk.path(), "/data/app/other/base.apk");
            case "dexlift.data_dir" -> dataFolder();
            default -> either(null, "1");
        };
    }

    private static boolean isOther() {
        return "other".equals(System.getProperty("dexlift.device"));
    }

    private static String either(String usual, String other) {
        return isOther() ? other : usual;
    }

    private static String fingerprint() {
        return value("ro.product.brand") + '/' + value("ro.product.name") + '/' + value("ro.product.device") + ':'
                + value("ro.build.version.release") + '/' + value("ro.build.id") + '/'
                + value("ro.build.version.incremental") + ':' + value("ro.build.type") + '/' + value("ro.build.tags");
    }

    private static String defaultLocale() {
        String language = System.getProperty("user.language", "en");
        String country = System.getProperty("user.country", "");
        return country.isEmpty() ? language : language + '-' + country;
    }

    /** The other device has another spelling of the same folder, so that it finds the same files. */
    private static String dataFolder() {
        String folder = Apk.grantedFolder();
        return folder == null ? null : either(folder, folder + "/.");
    }

    private static native int hostPid();
}
