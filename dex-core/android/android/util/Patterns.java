package android.util;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Patterns for addresses. They accept what Android's do; only {@link #PHONE} numbers its groups in the same way. */
public class Patterns {
    private static final String FIRST_OCTET = "25[0-5]|2[0-4][0-9]|[01][0-9]{2}|[1-9][0-9]?";
    private static final String OCTET = FIRST_OCTET + "|0";
    private static final String IP = "((" + FIRST_OCTET + ")\\.(" + OCTET + ")\\.(" + OCTET + ")\\.(" + OCTET + "))";
    /** Letters of any script: what an IRI allows beyond ASCII, less the spaces. */
    private static final String LETTER = "a-zA-Z\\x{a1}-\\x{1fff}\\x{200b}-\\x{2027}\\x{202a}-\\x{202e}\\x{2030}-\\x{2fff}"
            + "\\x{3001}-\\x{d7ff}\\x{f900}-\\x{fdcf}\\x{fdf0}-\\x{ffef}\\x{10000}-\\x{efffd}";
    private static final String LABEL = "[0-9" + LETTER + "](?:[-_0-9" + LETTER + "]{0,61}[0-9" + LETTER + "])?";
    private static final String HOST = "(?:" + LABEL + "\\.)+(?:xn--[-\\w]{0,58}\\w|[" + LETTER + "]{2,63})";
    private static final String DOMAIN = "(" + HOST + "|" + IP + ")";
    private static final String USER_CHARACTER = "(?:[-a-zA-Z0-9$_.+!*'(),;?&=]|%\\p{XDigit}{2})";
    private static final String USER = USER_CHARACTER + "{1,64}(?::" + USER_CHARACTER + "{1,25})?@";
    private static final String PATH = "[/?](?:[-0-9" + LETTER + ";/?:@&=#~.+!*'(),_$]|%\\p{XDigit}{2})*";

    public static final Pattern IP_ADDRESS = Pattern.compile(IP);
    public static final Pattern DOMAIN_NAME = Pattern.compile(DOMAIN);
    public static final Pattern WEB_URL = Pattern.compile(
            "(((?:(?i:https?|rtsp|ftp)://(?:" + USER + ")?)?" + DOMAIN + "(?::\\d{1,5})?)(" + PATH + ")?(?:\\b|$|^))");
    public static final Pattern EMAIL_ADDRESS = Pattern.compile(
            "[-+._%a-zA-Z0-9]{1,256}@[a-zA-Z0-9][-a-zA-Z0-9]{0,64}(\\.[a-zA-Z0-9][-a-zA-Z0-9]{0,25})+");
    public static final Pattern PHONE = Pattern.compile("(\\+[0-9]+[-. ]*)?(\\([0-9]+\\)[-. ]*)?([0-9][-. 0-9]+[0-9])");

    private Patterns() {}

    public static String digitsAndPlusOnly(Matcher matcher) {
        return matcher.group().replaceAll("[^+\\p{Nd}]", "");
    }
}
