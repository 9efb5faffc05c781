package java.net;

/** A label of a host's name may have underscores, though not as its first character. */
final class URI$ParserPatch {
    private static final long LOW_DASH = 1L << '-';
    private static final long HIGH_UNDERSCORE = 1L << ('_' - 64);

    private URI$ParserPatch() {}

    /** The masks are sets of ASCII characters. Only the one for the rest of a label has a dash and no dot. */
    public static int scan(Object self, int start, int end, long lowMask, long highMask) throws URISyntaxException {
        boolean isLabel = (lowMask & LOW_DASH) != 0 && (lowMask & 1L << '.') == 0;
        return call_scan(self, start, end, lowMask, isLabel ? highMask | HIGH_UNDERSCORE : highMask);
    }

    private static native int call_scan(Object self, int start, int end, long lowMask, long highMask)
            throws URISyntaxException;
}
