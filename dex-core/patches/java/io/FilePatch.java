package java.io;

/** An empty parent is no parent, rather than the root, and the child {@code "/"} adds nothing. */
final class FilePatch {
    private FilePatch() {}

    public static void afterInit(File self, String parent, String child) {
        if (parent != null && parent.isEmpty()) {
            File alone = new File(child);
            set_path(self, alone.getPath());
            set_prefixLength(self, alone.getPrefixLength());
        }
        dropLastSlash(self);
    }

    public static void afterInit(File self, File parent, String child) {
        dropLastSlash(self);
    }

    private static void dropLastSlash(File self) {
        String path = get_path(self);
        if (path.length() > 1 && path.endsWith("/")) {
            set_path(self, path.substring(0, path.length() - 1));
        }
    }

    private static native String get_path(File self);

    private static native void set_path(File self, String path);

    private static native void set_prefixLength(File self, int length);
}
