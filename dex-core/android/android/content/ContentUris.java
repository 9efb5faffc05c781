package android.content;

import android.net.Uri;
import java.util.List;

/** URIs whose last segment is a number. */
public class ContentUris {
    public ContentUris() {}

    public static long parseId(Uri uri) {
        String last = uri.getLastPathSegment();
        return last == null ? -1 : Long.parseLong(last);
    }

    public static Uri.Builder appendId(Uri.Builder builder, long id) {
        return builder.appendEncodedPath(Long.toString(id));
    }

    public static Uri withAppendedId(Uri uri, long id) {
        return appendId(uri.buildUpon(), id).build();
    }

    public static Uri removeId(Uri uri) {
        List<String> segments = uri.getPathSegments();
        if (segments.isEmpty()) {
            throw new IllegalArgumentException("No path segments to remove");
        }
        // This throws unless the last segment is a number.
        parseId(uri);
        Uri.Builder shorter = uri.buildUpon().path(null);
        for (String segment : segments.subList(0, segments.size() - 1)) {
            shorter.appendPath(segment);
        }
        return shorter.build();
    }
}
