package java.io;

/** An empty parent is no parent, rather than the root. */
final class FilePatch {
    private FilePatch() {}

    public static void afterInit(File self, String parent, String child) {
        if (parent != null && parent.isEmpty()) {
            File alone = new File(child);
            set_path(self, alone.getPath());
            set_prefixLength(self, alone.getPrefixLength());
        }
    }

    private static native void set_path(File self, String path);

    private static native void set_prefixLength(File self, int length);
}
