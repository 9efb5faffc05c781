package java.net;

/** Resolving follows RFC 3986 rather than RFC 2396, and relativising takes the base for a file. */
final class URIPatch {
    private URIPatch() {}

    public static URI resolve(URI base, URI child) {
        URI resolved = call_resolve(base, child);
        // Any other result is new, and nothing has seen it yet.
        if (resolved == base || resolved == child || child.getRawAuthority() != null) {
            return resolved;
        }
        if (child.getRawPath().isEmpty()) {
            set_path(resolved, base.getRawPath());
            if (child.getRawQuery() == null) {
                set_query(resolved, base.getRawQuery());
            }
        } else {
            set_path(resolved, withoutLeadingParents(call_normalize(resolved.getRawPath())));
        }
        return resolved;
    }

    /** In a normal path, the only ".." segments are the first ones. */
    private static String withoutLeadingParents(String path) {
        String root = path.startsWith("/") ? "/" : "";
        String rest = path.substring(root.length());
        while (rest.startsWith("../")) {
            rest = rest.substring(3);
        }
        if (rest.equals("..")) {
            return root;
        }
        // Normalising again keeps a first segment that has a colon from passing for a scheme.
        return root.length() + rest.length() == path.length() ? path : call_normalize(root + "./" + rest);
    }

    public static URI relativize(URI base, URI child) {
        if (child.isOpaque() || base.isOpaque()) {
            return child;
        }
        boolean sharesOrigin = call_equalIgnoringCase(base.getScheme(), child.getScheme())
                && call_equal(base.getRawAuthority(), child.getRawAuthority());
        if (!sharesOrigin) {
            return child;
        }
        String prefix = call_normalize(base.getRawPath());
        String path = call_normalize(child.getRawPath());
        if (!prefix.equals(path) && prefix.contains("/")) {
            prefix = prefix.substring(0, prefix.lastIndexOf('/') + 1);
        }
        if (!path.startsWith(prefix)) {
            return child;
        }
        // Relative to itself, the child keeps only its query and fragment.
        URI relative = call_relativize(child, child);
        set_path(relative, path.substring(prefix.length()));
        return relative;
    }

    private static native URI call_resolve(URI base, URI child);

    private static native URI call_relativize(URI base, URI child);

    private static native String call_normalize(String path);

    private static native boolean call_equal(String first, String second);

    private static native boolean call_equalIgnoringCase(String first, String second);

    private static native void set_path(URI self, String path);

    private static native void set_query(URI self, String query);
}
