import android.content.*;
import android.graphics.*;
import android.net.Uri;
import android.os.Parcel;
import android.text.Html;
import android.text.Spanned;
import android.text.format.DateFormat;
import android.text.format.DateUtils;
import android.util.Rational;
import android.util.SizeF;
import android.webkit.URLUtil;
import java.util.*;

/** Intents, addresses and small values, to and from text. */
public class Links extends Checks {
    public static int run() throws Exception {
        intents();
        check("true false false true false", URLUtil.isNetworkUrl("HTTPS://a"), URLUtil.isValidUrl("data:,a"),
                URLUtil.isFileUrl("file:///android_asset/a"), URLUtil.isValidUrl("file:///android_asset/a"), URLUtil.isHttpUrl(null));
        check("content://a/b%20c?d", ContentUris.removeId(Uri.parse("content://a/b%20c/7?d")));
        fails("NumberFormatException", () -> ContentUris.removeId(Uri.parse("content://a/b")));
        check("&lt;a&gt;&nbsp;&nbsp; &amp;\"&#233;&#128512;", Html.escapeHtml("<a>   &\"\u00e9\ud83d\ude00\ud83d"));
        check("false", (CharSequence) "plain" instanceof Spanned);

        Calendar date = new GregorianCalendar(TimeZone.getTimeZone("GMT-03:30"));
        date.set(2004, Calendar.FEBRUARY, 9, 0, 5, 7);
        check("2004-02-09T00:05:07 SSS -0330", DateFormat.format("yyyy-MM-ddTkk:mm:ss SSS z", date));
        check("Mon, 9 February 04, 12 o'clock AM'", DateFormat.format("E, d MMMM yy, h 'o''clock' a''", date));
        check("59:59 1:01:05", DateUtils.formatElapsedTime(3599), DateUtils.formatElapsedTime(3665));

        Rational third = Rational.parseRational("2:-6");
        check("-1/3 0 -1 -Infinity NaN", third, third.intValue(), third.compareTo(Rational.ZERO), new Rational(-4, 0), Rational.NaN);
        check("1.5x2.0", SizeF.parseSizeF("1.5*2"));
        Rect rect = Rect.unflattenFromString("1 -2 3 4");
        check("Rect(1, -2 - 3, 4) null", rect, Rect.unflattenFromString("1 2 3"));
        new RectF(0.5f, -0.5f, 1.25f, 2).roundOut(rect);
        Parcel parcel = Parcel.obtain();
        rect.writeToParcel(parcel, 0);
        parcel.setDataPosition(0);
        Rect copy = new Rect();
        copy.readFromParcel(parcel);
        check("Rect(0, -1 - 2, 2)", copy);
        return count;
    }

    static void intents() throws Exception {
        String link = "intent://scan/1?a=b#Intent;scheme=app;action=a.B;category=c;type=x/y;launchFlags=0x10000003;package=p;"
                + "component=p/.Main;S.to=a%3Bb;end";
        Intent intent = Intent.parseUri(link, Intent.URI_INTENT_SCHEME);
        check("app://scan/1?a=b x/y p.Main a;b 268435456", intent.getData(), intent.getType(), intent.getComponent().getClassName(),
                intent.getStringExtra("to"), intent.getFlags());
        check(link, Intent.parseUri(link, Intent.URI_ALLOW_UNSAFE).toUri(Intent.URI_INTENT_SCHEME));
        check("a:b#Intent;i.n=1;end", new Intent(Intent.ACTION_VIEW, Uri.parse("a:b")).putExtra("n", 1).putExtra("all", new char[1]).toUri(0));
        check("a://b#c 7", Intent.parseUri("a://b#c", 0).getData(), Intent.parseUri("#Intent;l.n=7;end", 0).getLongExtra("n", 0));
        fails("URISyntaxException: unknown EXTRA type", () -> Intent.parseUri("#Intent;x.n=7;end", 0));
        fails("URISyntaxException: illegal Intent URI format", () -> Intent.parseUri("#Intent;action=a", 0));
        fails("NotSuppliedError", () -> Intent.parseUri("android-app://p", 0));

        Intent bare = intent.cloneFilter();
        check("true true null 0", bare.filterEquals(intent), bare.filterHashCode() == intent.filterHashCode(), bare.getExtras(), bare.getFlags());
        check("false text/plain", bare.setIdentifier("other").filterEquals(intent), Intent.normalizeMimeType(" Text/Plain;charset=a"));
        check("[1, 2] null", bare.putExtra("s", new short[] {1, 2}).getShortArrayExtra("s"), bare.getSerializableExtra("s", String.class));
    }
}
