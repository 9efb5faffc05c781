package java.net;

/** A URL that is made of its parts gets a slash between its host and its path. */
final class URLPatch {
    private URLPatch() {}

    public static void afterInit(URL self, String protocol, String host, int port, String file, URLStreamHandler handler) {
        String path = self.getPath();
        if (host != null && !host.isEmpty() && !path.isEmpty() && !path.startsWith("/")) {
            set_path(self, "/" + path);
            set_file(self, "/" + self.getFile());
        }
    }

    static native URLStreamHandler get_handler(URL self);

    static native void set_file(URL self, String file);

    private static native void set_path(URL self, String path);
}
