package jdk.internal.vm;

import dalvik.system.VMRuntime;

/** The API level that the app was written for. Android keeps some old behaviour for old apps. */
public final class TargetSdk {
    private TargetSdk() {}

    /** A program that has named no level counts as new. */
    public static boolean isBelow(int level) {
        int target = VMRuntime.getRuntime().getTargetSdkVersion();
        return target > 0 && target < level;
    }
}
