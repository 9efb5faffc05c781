package android.content;

import android.net.Uri;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A tree of authorities and path segments, in which {@code #} stands for a number and {@code *} for any text. */
public class UriMatcher {
    public static final int NO_MATCH = -1;

    private final Map<String, UriMatcher> children = new LinkedHashMap<>();
    private int code;

    public UriMatcher(int rootCode) {
        code = rootCode;
    }

    public void addURI(String authority, String path, int result) {
        if (result < 0) {
            throw new IllegalArgumentException("code " + result + " is invalid: it must be positive");
        }
        UriMatcher node = child(authority);
        if (path != null) {
            for (String pattern : (path.length() > 1 && path.startsWith("/") ? path.substring(1) : path).split("/")) {
                node = node.child(pattern);
            }
        }
        node.code = result;
    }

    private UriMatcher child(String pattern) {
        return children.computeIfAbsent(pattern, key -> new UriMatcher(NO_MATCH));
    }

    /** At each segment, the first pattern that fits is taken, and there is no going back. */
    public int match(Uri uri) {
        List<String> segments = uri.getPathSegments();
        if (segments.isEmpty() && uri.getAuthority() == null) {
            return code;
        }
        UriMatcher node = step(uri.getAuthority());
        for (int i = 0; node != null && i < segments.size(); i++) {
            node = node.step(segments.get(i));
        }
        return node == null ? NO_MATCH : node.code;
    }

    private UriMatcher step(String segment) {
        for (String pattern : children.keySet()) {
            if (pattern.equals("#") ? segment.matches("[0-9]*") : pattern.equals("*") || pattern.equals(segment)) {
                return children.get(pattern);
            }
        }
        return null;
    }
}
