package java.net;

/** An address is written as the C library writes it, with {@code ::} for its longest run of zeros. */
final class Inet6AddressPatch {
    private Inet6AddressPatch() {}

    public static String getHostAddress(Inet6Address self) {
        String full = call_getHostAddress(self);
        int percent = full.indexOf('%');
        String scope = percent < 0 ? "" : full.substring(percent);
        String fenced = ":" + full.substring(0, full.length() - scope.length()) + ":";
        for (int zeros = 8; zeros > 1; zeros--) {
            String run = ":0".repeat(zeros) + ":";
            int at = fenced.indexOf(run);
            if (at >= 0) {
                String before = at == 0 ? "" : fenced.substring(1, at);
                String after = fenced.substring(at + run.length());
                return before + "::" + (after.isEmpty() ? "" : after.substring(0, after.length() - 1)) + scope;
            }
        }
        return full;
    }

    private static native String call_getHostAddress(Inet6Address self);
}
