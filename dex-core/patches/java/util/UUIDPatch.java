package java.util;

import jdk.internal.vm.TargetSdk;

/** Before Android 14, the five parts could be too long, and then overlapped. */
final class UUIDPatch {
    private UUIDPatch() {}

    public static UUID fromString(String text) {
        if (!TargetSdk.isBelow(34)) {
            return call_fromString(text);
        }
        String[] parts = text.split("-");
        if (parts.length != 5) {
            throw new IllegalArgumentException("Invalid UUID string: " + text);
        }
        long high = value(parts[0]) << 32 | value(parts[1]) << 16 | value(parts[2]);
        return new UUID(high, value(parts[3]) << 48 | value(parts[4]));
    }

    private static long value(String part) {
        return Long.decode("0x" + part);
    }

    private static native UUID call_fromString(String text);
}
