package android.webkit;

/** Tells the kind of an address from how it starts. Only the schemes of HTTP match in any case. */
public final class URLUtil {
    public URLUtil() {}

    private static boolean startsWith(String url, String start) {
        return url != null && url.startsWith(start);
    }

    private static boolean startsInAnyCaseWith(String url, String start) {
        return url != null && url.regionMatches(true, 0, start, 0, start.length());
    }

    public static boolean isHttpUrl(String url) {
        return startsInAnyCaseWith(url, "http://");
    }

    public static boolean isHttpsUrl(String url) {
        return startsInAnyCaseWith(url, "https://");
    }

    public static boolean isNetworkUrl(String url) {
        return isHttpUrl(url) || isHttpsUrl(url);
    }

    public static boolean isAssetUrl(String url) {
        return startsWith(url, "file:///android_asset/");
    }

    public static boolean isCookielessProxyUrl(String url) {
        return startsWith(url, "file:///cookieless_proxy/");
    }

    public static boolean isFileUrl(String url) {
        return startsWith(url, "file:") && !isAssetUrl(url) && !isCookielessProxyUrl(url);
    }

    public static boolean isAboutUrl(String url) {
        return startsWith(url, "about:");
    }

    public static boolean isContentUrl(String url) {
        return startsWith(url, "content:");
    }

    public static boolean isDataUrl(String url) {
        return startsWith(url, "data:");
    }

    public static boolean isJavaScriptUrl(String url) {
        return startsWith(url, "javascript:");
    }

    public static boolean isValidUrl(String url) {
        boolean isLocal = isFileUrl(url) || isAssetUrl(url) || isContentUrl(url);
        return isLocal || isNetworkUrl(url) || isAboutUrl(url) || isJavaScriptUrl(url);
    }

    public static String stripAnchor(String url) {
        int anchor = url.indexOf('#');
        return anchor < 0 ? url : url.substring(0, anchor);
    }
}
