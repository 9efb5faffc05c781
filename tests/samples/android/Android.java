import android.os.Build;
import android.text.TextUtils;
import android.util.Base64;
import android.util.Log;
import java.util.*;
import org.json.*;

/** Checks the Android classes of the built-in core. Each method returns how many checks it made. */
public class Android {
    static int checks;

    interface Action { Object run() throws Exception; }

    static void check(Object expected, Object actual) {
        if (!String.valueOf(expected).equals(String.valueOf(actual))) throw new AssertionError(actual + " is not " + expected);
        checks++;
    }

    static void fails(String message, Action action) {
        try {
            throw new AssertionError("got " + action.run() + ", not " + message);
        } catch (Exception e) {
            check(message, e.getMessage());
        }
    }

    /** The JDK's codec is the reference for all that the two have in common. */
    static int base64() {
        for (int length = 0; length < 120; length++) {
            byte[] bytes = new byte[length];
            for (int i = 0; i < length; i++) bytes[i] = (byte) (i * 89 + length * 31);
            String mime = java.util.Base64.getMimeEncoder().encodeToString(bytes) + (length == 0 ? "" : "\r\n");
            String url = java.util.Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
            check(mime, Base64.encodeToString(bytes, Base64.CRLF));
            check(mime.replace("\r", ""), Base64.encodeToString(bytes, Base64.DEFAULT));
            check(url, Base64.encodeToString(bytes, Base64.URL_SAFE | Base64.NO_PADDING | Base64.NO_WRAP));
            check(Arrays.toString(bytes), Arrays.toString(Base64.decode(mime, Base64.DEFAULT)));
            check(Arrays.toString(bytes), Arrays.toString(Base64.decode(url, Base64.URL_SAFE)));
        }
        check("hi", new String(Base64.decode(" a*G\u00e9k = ", Base64.DEFAULT)));
        check("aQ==", Base64.encodeToString("hi!".getBytes(), 1, 1, Base64.NO_WRAP));
        for (String bad : new String[] {"a", "aQ=", "aGk==", "=", "aQ==aQ==", "aGkh="}) {
            fails("bad base-64", () -> Base64.decode(bad, Base64.DEFAULT));
        }
        return checks;
    }

    static int text() {
        check(true, TextUtils.isEmpty(null) && TextUtils.isEmpty("") && !TextUtils.isEmpty(" "));
        check(true, TextUtils.equals(new StringBuilder("a"), "a") && !TextUtils.equals("a", null));
        check("1, null", TextUtils.join(", ", new Object[] {1, null}));
        check("a-b", TextUtils.join("-", Arrays.asList("a", "b")));
        check("[a, , ]0", Arrays.toString(TextUtils.split("a,,", ",")) + TextUtils.split("", ",").length);
        check(true, TextUtils.isDigitsOnly("") && TextUtils.isDigitsOnly("12") && !TextUtils.isDigitsOnly("-1"));
        check("&lt;a b=&#39;&amp;&quot;&gt;", TextUtils.htmlEncode("<a b='&\">"));
        check("-1 2", TextUtils.indexOf("abcd", "cd", 0, 3) + " " + TextUtils.indexOf("abcd", "cd"));
        TextUtils.StringSplitter splitter = new TextUtils.SimpleStringSplitter(':');
        splitter.setString("a::b:");
        check("a||b", TextUtils.join("|", splitter));
        return checks;
    }

    static String device() {
        Log.i("tag", "one\ntwo");
        Log.e("tag", "failed", new IllegalStateException("why"));
        return Build.MODEL + " " + Build.VERSION.SDK_INT + " " + Build.FINGERPRINT.startsWith(Build.BRAND + "/");
    }

    static int json() throws JSONException {
        JSONObject object = new JSONObject("{z: 0x10, 'b' => [1,,2.50,]; /* c */ \"s\": \"a/\\u0001\\n\", n: NULL, big = 12345678901}");
        check("{\"z\":16,\"b\":[1,null,2.5,null],\"s\":\"a\\/\\u0001\\n\",\"n\":null,\"big\":12345678901}", object);
        check("Integer Long", object.get("z").getClass().getSimpleName() + " " + object.get("big").getClass().getSimpleName());
        check("16 null true", object.getString("z") + " " + object.getString("n") + " " + object.isNull("absent"));
        check("3 7 NaN", new JSONArray("['3.9']").getInt(0) + " " + object.optInt("s", 7) + " " + object.optDouble("s"));
        check("{\"a\":[1,2,3]}", new JSONObject().accumulate("a", 1).accumulate("a", 2.0).accumulate("a", 3L));
        check("{\n  \"a\": [\n    1,\n    {}\n  ]\n}", new JSONObject("{a:[1,{}]}").toString(2));
        check("{\"k\":[true,[\"c\"]]}", new JSONObject(Collections.singletonMap("k", Arrays.asList(true, new char[] {'c'}))));
        check("[null,null,1]", new JSONArray().put(2, 1));
        check("1+\"a\"", new JSONArray("[1,a]").join("+"));
        check("[{\"a\":-0}]", new JSONStringer().array().object().key("a").value(-0.0).endObject().endArray());
        fails("No value for x", () -> object.get("x"));
        fails("Value 16 at z of type java.lang.Integer cannot be converted to JSONArray", () -> object.getJSONArray("z"));
        fails("Value a of type java.lang.String cannot be converted to JSONObject", () -> new JSONObject("a"));
        fails("Index 0 out of range [0..0)", () -> new JSONArray().get(0));
        fails("Forbidden numeric value: NaN", () -> object.put("x", Double.NaN));
        fails("End of input at character 0 of ", () -> new JSONObject(""));
        fails("Unterminated object at character 6 of {a:1 b}", () -> new JSONObject("{a:1 b}"));
        fails("Nesting problem", () -> new JSONStringer().object().value(1));
        return checks;
    }
}
