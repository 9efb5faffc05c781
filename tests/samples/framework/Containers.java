import android.content.*;
import android.graphics.Rect;
import android.net.Uri;
import android.os.*;
import android.util.*;
import java.util.ArrayList;
import java.util.Arrays;

public class Containers extends Checks {
    static int run() {
        util();
        uris();
        bundles();
        return count;
    }

    static void util() {
        LruCache<String, Integer> cache = new LruCache<>(2);
        cache.put("a", 1);
        cache.put("b", 2);
        cache.get("a");
        cache.put("c", 3);
        check("null {a=1, c=3} 1", cache.get("b"), cache.snapshot(), cache.evictionCount());

        SparseArray<String> array = new SparseArray<>();
        array.put(30, "c");
        array.put(-1, "a");
        array.put(7, "b");
        SparseArray<String> copy = array.clone();
        array.remove(7);
        check("{-1=a, 30=c} 30 none -2", array, array.keyAt(1), array.get(7, "none"), array.indexOfKey(7));
        copy.removeAt(0);
        copy.removeAt(1);
        check("{30=c}", copy);
        fails("ArrayIndexOutOfBoundsException", () -> copy.valueAt(1));
        SparseIntArray ints = new SparseIntArray();
        ints.put(2, 1000);
        check("{2=1000} 0 0", ints, ints.get(3), ints.indexOfValue(1000));

        ArrayMap<String, Integer> map = new ArrayMap<>();
        for (String key : new String[] {"pear", "fig", "z", "BB", "Aa", null}) map.put(key, map.size());
        check("{null=5, z=2, BB=3, Aa=4, fig=1, pear=0} 5", map, map.indexOfKey("pear"));
        map.values().removeIf(value -> value % 2 == 1);
        check("{z=2, Aa=4, pear=0} {z, Aa, pear}", map, new ArraySet<>(map.keySet()));
        check("Pair{a 1} true", Pair.create("a", 1), Pair.create("a", 1).equals(new Pair<>("a", 1)));
        check("3x4 [2, 3] Rect(1, 1 - 2, 2)", Size.parseSize("3*4"), Range.create(1, 3).intersect(2, 9), overlap());
        check("true false true false", Patterns.WEB_URL.matcher("https://u:p@example.org:80/a?b=%20").matches(),
                Patterns.WEB_URL.matcher("example").matches(), Patterns.EMAIL_ADDRESS.matcher("a+b@example.org").matches(),
                Patterns.IP_ADDRESS.matcher("1.2.3.256").matches());
    }

    static Rect overlap() {
        Rect rect = new Rect(0, 0, 2, 2);
        rect.intersect(1, 1, 5, 5);
        return rect;
    }

    static void uris() {
        Uri uri = Uri.parse("https://me@example.com:8443/a//b%20c?q=x%26y+z&q=2&flag#top");
        check("me example.com 8443 [a, b c] x&y z [x&y+z, 2] [q, flag] top", uri.getUserInfo(), uri.getHost(), uri.getPort(),
                uri.getPathSegments(), uri.getQueryParameter("q"), uri.getQueryParameters("q"), uri.getQueryParameterNames(), uri.getFragment());
        check("https://example.com/v1/a%20b?k=1%2B1",
                Uri.parse("https://example.com/v1").buildUpon().appendPath("a b").appendQueryParameter("k", "1+1").build());
        check("a%20b%2Fc~*%C3%A9 a+b! a\ufffd", Uri.encode("a b/c~*\u00e9"), Uri.decode("a+b%21"), Uri.decode("a%2"));
        Uri opaque = Uri.parse("mailto:a@b?subject=c");
        check("true null null a@b?subject=c", opaque.isOpaque(), opaque.getPath(), opaque.getHost(), opaque.getSchemeSpecificPart());
        fails("UnsupportedOperationException: This isn't a hierarchical URI.", () -> opaque.getQueryParameter("subject"));
        check("[::1] -1 good.org", Uri.parse("http://[::1]/").getHost(), Uri.parse("http://[::1]/").getPort(), Uri.parse("http://good.org\\@bad.org").getHost());
        check("file:///a%20b tel:%2B1 s:/p", Uri.fromFile(new java.io.File("/a b")), Uri.fromParts("tel", "+1", null), new Uri.Builder().scheme("s").path("p"));
        UriMatcher matcher = new UriMatcher(UriMatcher.NO_MATCH);
        matcher.addURI("toy", "notes/#", 7);
        check("7 -1", matcher.match(Uri.parse("content://toy/notes/12")), matcher.match(Uri.parse("content://toy/notes/x")));
    }

    static void bundles() {
        Bundle bundle = new Bundle();
        bundle.putString("s", "text");
        bundle.putInt("n", 7);
        check("Bundle[{n=7, s=text}] 7 -1 null 0", bundle, bundle.getInt("n"), bundle.getInt("absent", -1), bundle.getString("n"), bundle.getLong("n"));

        Parcel parcel = Parcel.obtain();
        parcel.writeString("hi");
        parcel.writeByteArray(new byte[] {9});
        check("[2, 0, 0, 0, 104, 0, 105, 0, 0, 0, 0, 0, 1, 0, 0, 0, 9, 0, 0, 0]", (Object) parcel.marshall());
        bundle.putLongArray("longs", new long[] {1L << 40});
        bundle.putStringArrayList("list", new ArrayList<>(Arrays.asList("a", null)));
        bundle.putParcelable("intent", new Intent("act", Uri.parse("a:b")).putExtra("c", 'c'));
        parcel.writeBundle(bundle);
        parcel.setDataPosition(20);
        Bundle read = parcel.readBundle();
        Intent intent = read.getParcelable("intent");
        check("7 [1099511627776] [a, null] a:b c 0", read.getInt("n"), read.getLongArray("longs"), read.getStringArrayList("list"),
                intent.getData(), intent.getCharExtra("c", ' '), parcel.dataAvail());

        ContentValues values = new ContentValues();
        values.put("a", "12");
        check("12 false a=12", values.getAsLong("a"), values.getAsBoolean("a"), values);
    }
}
