//! needs: jdk
//! skip: interp-gc jit-gc: starting so much of the JDK allocates too often
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** The methods of core classes that turn to the JDK. */
public class WithLibrary {
    public static void main(String[] args) throws Exception {
        System.out.println(String.format("%2$s %1$(,d %1$#x %3$g %4$S", -12345, "x", 1.5, "up"));
        System.out.println(Arrays.toString("a1b22c".split("\\d+")) + "aXb".replaceAll("[A-Z]", "$0$0") + "ab".matches("a."));
        System.out.println("a\ud801\udc00".chars().sum() + " " + "a\ud801\udc00".codePoints().sum() + " " + "a\r\nb\n".lines().toList());
        System.out.println(Arrays.toString("\u20ac".getBytes(StandardCharsets.UTF_16)) + new String(new byte[] {-128}, "windows-1252"));
        System.out.println(Character.getName(0x20ac) + Character.UnicodeBlock.of('a') + Character.UnicodeScript.of(0x3b1));
        System.out.println(Character.getName(0x4e00) + Character.codePointOf("euro sign") + Character.getNumericValue(0x2167));
        System.out.println("TITLE".toLowerCase(Locale.forLanguageTag("tr")) + String.join("-", List.of("a", "b")));

        String[] words = {"bb", "a", null, "C", "Aa"};
        Arrays.sort(words, Comparator.nullsLast(Comparator.comparingInt(String::length).reversed().thenComparing(Comparator.naturalOrder())));
        System.out.println(Arrays.toString(words));

        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (PrintStream wide = new PrintStream(bytes, false, "UTF-16")) {
            wide.print("a");
            wide.println(1);
        }
        System.out.println(Arrays.toString(bytes.toByteArray()));

        System.setProperty("early", "1");
        System.getProperties().put("late", "2");
        System.out.println(System.getProperties().get("early") + System.getProperty("late") + System.clearProperty("early"));

        Locale.setDefault(Locale.forLanguageTag("tr"));
        System.out.println("title".toUpperCase() + String.format(Locale.ROOT, " %,.1f", 1234.5));
    }
}
