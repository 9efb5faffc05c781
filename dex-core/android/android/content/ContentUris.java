package android.content;

import android.net.Uri;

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
}
