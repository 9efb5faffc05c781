//! needs: jdk
//! skip: eager deopt: compiling this much of the library takes long, and the checked mode does it
//! skip: interp-gc jit-gc: loading the data of locales allocates too often
import java.net.*;
import java.nio.charset.*;
import java.text.*;
import java.util.*;
import java.util.regex.*;

public class Text {
    public static void main(String[] args) throws Exception {
        Matcher matcher = Pattern.compile("(?<user>\\w+)@(\\p{L}+)\\.(?i:COM|org)\\b").matcher("ann@caf\u00e9.org, bob@b.com.");
        while (matcher.find()) {
            System.out.println(matcher.group("user") + " " + matcher.group(2).length() + " " + matcher.start());
        }
        System.out.println("a1b22c333".replaceAll("(\\d)+", "<$1>") + Arrays.toString("x, y;z".split("[,;]\\s*")));
        System.out.println("\u03b1".matches("\\p{IsGreek}") + " " + "\u0416".matches("\\p{InCyrillic}") + " " + Character.getName('$'));
        try {
            Pattern.compile("a(b");
        } catch (PatternSyntaxException expected) {
            System.out.println(expected.getPattern() + " " + expected.getIndex());
        }
        System.out.printf("%,d %08.3f %e %g %#x %(d %10s|%-5b|%c %a%n", 1234567, Math.PI, 1e-7, 12345.678, 255, -4, "r", true, 'c', 1.5);
        System.out.println(String.format(Locale.GERMANY, "%,.2f %2$tB", 1234.5, new GregorianCalendar(2020, 9, 3)));
        System.out.println(new DecimalFormat("#,##0.0#;(#)").format(-9876.543) + " " + NumberFormat.getCurrencyInstance(Locale.US).format(12.5));
        System.out.println(NumberFormat.getPercentInstance().parse("45%") + " " + Currency.getInstance(Locale.JAPAN));
        System.out.println(MessageFormat.format("{0} has {1,choice,0#none|1#one|1<{1,number}}", "it", 1200));
        SimpleDateFormat format = new SimpleDateFormat("EEE, d MMM yyyy HH:mm:ss zzz", Locale.US);
        format.setTimeZone(TimeZone.getTimeZone("America/New_York"));
        System.out.println(format.format(new Date(1_600_000_000_000L)) + " " + format.parse("Mon, 1 Jan 2001 00:00:00 GMT").getTime());
        System.out.println(Normalizer.normalize("\u00e9", Normalizer.Form.NFD).length() + " " + Collator.getInstance(Locale.US).compare("a", "B"));
        BreakIterator words = BreakIterator.getWordInstance(Locale.US);
        words.setText("two words");
        System.out.println(words.next() + " " + Locale.forLanguageTag("fr-CA").getDisplayName(Locale.US));
        Scanner scanner = new Scanner("12 3.5 rest of it");
        System.out.println(scanner.nextInt() + scanner.nextDouble() + scanner.nextLine());
        for (String name : List.of("UTF-16", "UTF-32LE", "ISO-8859-5", "windows-1251", "Shift_JIS", "US-ASCII")) {
            byte[] bytes = "a\u0416".getBytes(name);
            System.out.println(name + Arrays.toString(bytes) + (int) new String(bytes, Charset.forName(name)).charAt(1));
        }
        System.out.println(URLEncoder.encode("a b&\u00e9", StandardCharsets.UTF_8) + " " + new URI("http://h:8/a/../b?q#f").normalize());
        System.out.println(new URL("https://example.invalid/x?y=1").getQuery() + " " + InetAddress.getByName("127.0.0.1"));
    }
}
