//! needs: jdk
//! skip: eager deopt checked interp-gc jit-gc: slow, for all that the JDK loads
import java.io.*;
import java.math.RoundingMode;
import java.nio.charset.*;
import java.text.*;
import java.util.*;

/** Charsets, locales, dates and numbers, where Android's differ from OpenJDK's. */
public class LocalText {
    public static void main(String[] args) throws Exception {
        byte[] surrogate = {(byte) 0xed, (byte) 0xa0, (byte) 0x80, 'a'};
        show(() -> new String(surrogate, StandardCharsets.UTF_8).replace('\ufffd', '?')); //> ???a
        Reader reader = new InputStreamReader(new ByteArrayInputStream(surrogate), StandardCharsets.UTF_8);
        show(() -> new BufferedReader(reader).readLine().replace('\ufffd', '?')); //> ???a
        show(() -> new String(new byte[] {(byte) 0xd8, 0, 0, 'a'}, "UTF-16BE").replace('\ufffd', '?')); //> ?a
        show(() -> (int) new String(new byte[] {(byte) 0x81}, "windows-1252").charAt(0)); //> 129
        show(() -> Arrays.toString("\u0081\u4e2d".getBytes("windows-1252")) + " " + Charset.forName("gb2312")); //> [-127, 26] GBK

        show(() -> new Locale("id").getLanguage() + " " + new Locale("in", "ID") + " " + new Locale("in", "ID").toLanguageTag()); //> in in_ID id-ID
        show(() -> Locale.forLanguageTag("he").getDisplayLanguage(Locale.US)); //> Hebrew
        show(() -> Calendar.getInstance(new Locale("th", "TH")).getCalendarType()); //> gregory

        TimeZone.setDefault(TimeZone.getTimeZone("Asia/Shanghai"));
        Date moment = new Date(1_000_000_000_120L);
        show(() -> moment); //> Sun Sep 09 09:46:40 GMT+08:00 2001
        show(() -> TimeZone.getTimeZone("America/Chicago").getDisplayName(false, TimeZone.SHORT)); //> CST
        show(() -> new SimpleDateFormat("S SSSSSS ZZZZ ZZZZZ MMMMM EEEEE ccc").format(moment)); //> 1 120000 GMT+08:00 +08:00 S S Sun
        show(() -> DateFormat.getDateTimeInstance().format(moment)); //> Sep 9, 2001 9:46:40 AM
        show(() -> new SimpleDateFormat("s.SSSSSSZ").parse("1.123456+00:00").getTime()); //> 1123
        show(() -> new SimpleDateFormat("MMM", Locale.FRANCE).parse("janv").getTime()); //> -28800000
        SimpleDateFormat zoned = new SimpleDateFormat("z");
        show(() -> zoned.parse("PST").getTime() + " " + zoned.getTimeZone().getID()); //> 28800000 Asia/Shanghai

        DecimalFormat cents = new DecimalFormat("0.00");
        cents.setRoundingMode(RoundingMode.HALF_UP);
        show(() -> cents.format(1.005) + " " + NumberFormat.getInstance().format(1.0635)); //> 1.01 1.064
        show(() -> NumberFormat.getPercentInstance().format(0.575)); //> 58%
    }

    interface Body {
        Object run() throws Exception;
    }

    static void show(Body body) {
        try {
            System.out.println(body.run());
        } catch (Exception thrown) {
            System.out.println(thrown.getClass().getSimpleName() + ": " + String.valueOf(thrown.getMessage()).split("\n")[0]);
        }
    }
}
