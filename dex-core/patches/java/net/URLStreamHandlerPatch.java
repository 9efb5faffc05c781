package java.net;

import java.util.ArrayList;
import java.util.Objects;

/** Every path is normalised, a backslash ends the authority, hosts are not validated, and comparing looks up no name. */
final class URLStreamHandlerPatch {
    private URLStreamHandlerPatch() {}

    public static void parseURL(URLStreamHandler self, URL url, String spec, int start, int limit) {
        int question = spec.indexOf('?', start);
        boolean hasQuery = question >= 0 && question < limit;
        String rest = start < limit ? spec.substring(start, hasQuery ? question : limit) : "";
        // The URL holds what it inherits from its context.
        String path = url.getPath();
        String query = url.getQuery();
        if (rest.startsWith("//")) {
            int end = 2;
            while (end < rest.length() && !isSeparator(rest.charAt(end))) {
                end++;
            }
            parseAuthority(self, url, rest.substring(0, end));
            rest = rest.substring(end);
            path = null;
            query = null;
        }
        if (hasQuery) {
            query = spec.substring(question + 1, limit);
        }
        path = withoutDots(joined(path == null ? "" : path, rest, url.getAuthority() != null));
        String host = url.getHost() == null ? "" : url.getHost();
        self.setURL(url, url.getProtocol(), host, url.getPort(), url.getAuthority(), url.getUserInfo(), path, query, url.getRef());
    }

    private static boolean isSeparator(char c) {
        return c == '/' || c == '\\';
    }

    private static void parseAuthority(URLStreamHandler self, URL url, String authority) {
        int colon = authority.indexOf(':', Math.max(authority.indexOf('@'), authority.indexOf(']')));
        if (colon >= 0 && colon + 1 < authority.length() && !Character.isDigit(authority.charAt(colon + 1))) {
            throw new IllegalArgumentException("invalid port: " + authority.substring(colon + 1));
        }
        call_parseURL(self, url, authority, 0, authority.length());
    }

    private static String joined(String base, String reference, boolean hasAuthority) {
        if (reference.isEmpty()) {
            return base;
        }
        if (isSeparator(reference.charAt(0))) {
            return reference;
        }
        String folder = base.substring(0, base.lastIndexOf('/') + 1);
        return folder.isEmpty() && hasAuthority ? "/" + reference : folder + reference;
    }

    /** What comes before the first slash is never taken away by a "..". */
    private static String withoutDots(String path) {
        if (!path.contains("/.") && !path.startsWith("./")) {
            return path;
        }
        String[] segments = path.split("/", -1);
        ArrayList<String> kept = new ArrayList<>();
        kept.add(segments[0]);
        for (int i = 1; i < segments.length; i++) {
            String segment = segments[i];
            boolean isLast = i == segments.length - 1;
            int top = kept.size() - 1;
            boolean isParent = segment.equals("..");
            boolean isAboveRoot = top == 0 && segments[0].isEmpty() && !isLast;
            if (isParent && top > 0 && !kept.get(top).equals("..")) {
                kept.remove(top);
            } else if (!segment.equals(".") && !(isParent && isAboveRoot)) {
                kept.add(segment);
                continue;
            }
            if (isLast) {
                kept.add("");
            }
        }
        String normal = String.join("/", kept);
        return normal.startsWith("./") && normal.length() > 2 ? normal.substring(2) : normal;
    }

    public static void setURL(URLStreamHandler self, URL url, String protocol, String host, int port, String authority,
            String userInfo, String path, String query, String ref) {
        if (URLPatch.get_handler(url) != self) {
            throw new SecurityException("handler for url different from this handler");
        }
        url.set(url.getProtocol(), host, port, authority, userInfo, path, query, ref);
        if (query != null && query.isEmpty()) {
            URLPatch.set_file(url, path);
        }
    }

    /** An empty authority keeps its slashes, as in {@code file:///a}. The JDK gives one to its {@code jar:file:} URLs too. */
    public static String toExternalForm(URLStreamHandler self, URL url) {
        StringBuilder text = new StringBuilder(url.getProtocol()).append(':');
        String authority = url.getAuthority();
        String file = url.getFile() == null ? "" : url.getFile();
        if (authority != null && (!authority.isEmpty() || file.isEmpty() || file.startsWith("/"))) {
            text.append("//").append(authority);
        }
        text.append(file);
        if (url.getRef() != null) {
            text.append('#').append(url.getRef());
        }
        return text.toString();
    }

    public static boolean equals(URLStreamHandler self, URL first, URL second) {
        return Objects.equals(first.getQuery(), second.getQuery()) && call_equals(self, first, second);
    }

    public static int hashCode(URLStreamHandler self, URL url) {
        return Objects.hash(url.getRef(), url.getQuery(), url.getProtocol(), url.getFile(), url.getHost(), url.getPort());
    }

    public static boolean hostsEqual(URLStreamHandler self, URL first, URL second) {
        return first.getHost() == null ? second.getHost() == null : first.getHost().equalsIgnoreCase(second.getHost());
    }

    private static native void call_parseURL(URLStreamHandler self, URL url, String spec, int start, int limit);

    private static native boolean call_equals(URLStreamHandler self, URL first, URL second);
}
