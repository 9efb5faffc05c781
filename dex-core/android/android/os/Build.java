package android.os;

import jdk.internal.android.Device;

/**
 * The device: one that runs Android 14. Each value can be changed by a system property that has the name of Android's
 * own, such as {@code ro.product.model}.
 */
public class Build {
    public static final String UNKNOWN = "unknown";

    public static final String ID = Device.value("ro.build.id");
    public static final String DISPLAY = Device.value("ro.build.display.id");
    public static final String PRODUCT = Device.value("ro.product.name");
    public static final String DEVICE = Device.value("ro.product.device");
    public static final String BOARD = Device.value("ro.product.board");
    public static final String MANUFACTURER = Device.value("ro.product.manufacturer");
    public static final String BRAND = Device.value("ro.product.brand");
    public static final String MODEL = Device.value("ro.product.model");
    public static final String SOC_MANUFACTURER = Device.value("ro.soc.manufacturer");
    public static final String SOC_MODEL = Device.value("ro.soc.model");
    public static final String BOOTLOADER = Device.value("ro.bootloader");
    public static final String HARDWARE = Device.value("ro.hardware");
    public static final String SKU = Device.value("ro.boot.hardware.sku");
    public static final String ODM_SKU = Device.value("ro.boot.product.hardware.sku");
    public static final String SERIAL = Device.value("ro.serialno");
    public static final String RADIO = Device.value("ro.baseband");
    public static final String TYPE = Device.value("ro.build.type");
    public static final String TAGS = Device.value("ro.build.tags");
    public static final String USER = Device.value("ro.build.user");
    public static final String HOST = Device.value("ro.build.host");
    public static final long TIME = 1000 * Device.longNumber("ro.build.date.utc");
    public static final String CPU_ABI = Device.value("ro.product.cpu.abi");
    public static final String CPU_ABI2 = "";
    public static final String[] SUPPORTED_ABIS = {CPU_ABI};
    public static final String[] SUPPORTED_32_BIT_ABIS = CPU_ABI.contains("64") ? new String[0] : new String[] {CPU_ABI};
    public static final String[] SUPPORTED_64_BIT_ABIS = CPU_ABI.contains("64") ? new String[] {CPU_ABI} : new String[0];
    public static final String FINGERPRINT = Device.value("ro.build.fingerprint");

    public Build() {}

    public static String getSerial() {
        return SERIAL;
    }

    public static String getRadioVersion() {
        return RADIO;
    }

    public static class VERSION {
        public static final String SDK = Device.value("ro.build.version.sdk");
        public static final int SDK_INT = Integer.parseInt(SDK);
        public static final int PREVIEW_SDK_INT = 0;
        public static final int MEDIA_PERFORMANCE_CLASS = 0;
        public static final String RELEASE = Device.value("ro.build.version.release");
        public static final String RELEASE_OR_CODENAME = RELEASE;
        public static final String RELEASE_OR_PREVIEW_DISPLAY = RELEASE;
        public static final String CODENAME = Device.value("ro.build.version.codename");
        public static final String INCREMENTAL = Device.value("ro.build.version.incremental");
        public static final String BASE_OS = Device.value("ro.build.version.base_os");
        public static final String SECURITY_PATCH = Device.value("ro.build.version.security_patch");

        public VERSION() {}
    }
}
