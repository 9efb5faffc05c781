package android.net;

/** The parts of a URI, encoded. One that is absent is null, and only an opaque URI has no path. */
final class UriParts {
    String scheme;
    String specificPart;
    String authority;
    String path;
    String query;
    String fragment;

    /** The first colon ends the scheme, wherever it is. */
    static UriParts parse(String text) {
        UriParts parts = new UriParts();
        int start = text.indexOf(':') + 1;
        int end = firstOf(text, "#", start);
        int question = firstOf(text, "?#", start);
        parts.scheme = start == 0 ? null : text.substring(0, start - 1);
        parts.specificPart = text.substring(start, end);
        parts.query = question == end ? null : text.substring(question + 1, end);
        parts.fragment = end == text.length() ? null : text.substring(end + 1);
        if (text.startsWith("//", start)) {
            int pathStart = firstOf(text, "/\\?#", start + 2);
            parts.authority = text.substring(start + 2, pathStart);
            parts.path = text.substring(pathStart, question);
        } else if (start == 0 || text.startsWith("/", start)) {
            parts.path = text.substring(start, question);
        }
        return parts;
    }

    private static int firstOf(String text, String characters, int from) {
        int at = from;
        while (at < text.length() && characters.indexOf(text.charAt(at)) < 0) {
            at++;
        }
        return at;
    }
}
