package java.util.zip;

/** One read takes up to 64 KB of a large entry's compressed data. Apps that read an entry with one call rely on it. */
final class ZipFile$ZipFileInflaterInputStreamPatch {
    /** What the JDK takes at a time from an entry of over 64 KB. */
    private static final int JDK_BUFFER = 8192;
    private static final int ANDROID_BUFFER = 65536;

    private ZipFile$ZipFileInflaterInputStreamPatch() {}

    public static void afterInit(Object self, ZipFile archive, Object input, Object resources, int bufferSize) {
        if (bufferSize == JDK_BUFFER) {
            ((InflaterInputStream) self).buf = new byte[ANDROID_BUFFER];
        }
    }
}
