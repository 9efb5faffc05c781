package java.net;

import java.util.Locale;
import java.util.Set;

/** An attribute's name is not a cookie's, and a domain covers its subdomains at any depth. */
final class HttpCookiePatch {
    private static final Set<String> ATTRIBUTES = Set.of(
            "comment", "commenturl", "discard", "domain", "expires", "httponly", "max-age", "path", "port", "secure", "version");

    private HttpCookiePatch() {}

    public static boolean isToken(String name) {
        return call_isToken(name) && !name.contains("=") && !ATTRIBUTES.contains(name.toLowerCase(Locale.ROOT));
    }

    public static boolean domainMatches(String domain, String host) {
        if (domain == null || host == null || host.length() <= domain.length()) {
            return call_domainMatches(domain, host);
        }
        // The JDK allows one label before the domain.
        String nearest = "a" + host.substring(host.length() - domain.length());
        return domain.startsWith(".") && call_domainMatches(domain, host.contains(".") ? nearest : host);
    }

    /** Only -1 means that a cookie lasts for the session. */
    public static boolean hasExpired(HttpCookie self) {
        return self.getMaxAge() < -1 || call_hasExpired(self);
    }

    private static native boolean call_hasExpired(HttpCookie self);

    private static native boolean call_isToken(String name);

    private static native boolean call_domainMatches(String domain, String host);
}
