package java.net;

import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/** A request's cookies make one header, or none, and a cookie's path covers whole segments. */
final class CookieManagerPatch {
    private CookieManagerPatch() {}

    public static Map<String, List<String>> get(CookieManager self, URI uri, Map<String, List<String>> headers) throws IOException {
        List<String> cookies = call_get(self, uri, headers).get("Cookie");
        if (cookies == null || cookies.isEmpty()) {
            return Collections.emptyMap();
        }
        return Map.of("Cookie", List.of(String.join("; ", cookies)));
    }

    public static boolean pathMatches(CookieManager self, String path, String cookiePath) {
        return asFolder(path).startsWith(asFolder(cookiePath));
    }

    private static String asFolder(String path) {
        return path == null ? "/" : path.endsWith("/") ? path : path + "/";
    }

    private static native Map<String, List<String>> call_get(CookieManager self, URI uri, Map<String, List<String>> headers)
            throws IOException;
}
