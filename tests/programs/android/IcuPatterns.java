//! needs: jdk
//! skip: eager deopt: compiling this much of the library takes long, and the checked mode does it
import java.util.*;
import java.util.regex.*;

/** Regular expressions are ICU's. */
public class IcuPatterns {
    public static void main(String[] args) throws Exception {
        // Classes and cases follow Unicode, with no flag.
        show(() -> "caf\u00e9".matches("\\w+") + " " + "\u03b1\u03b2".matches("\\p{Alpha}+")); //> true true
        show(() -> "a\u0661\u0662b3".replaceAll("\\d", "#")); //> a##b#
        show(() -> "a\u00a0b c".replaceAll("\\s", "_") + " " + "a\u3000b c".split("\\s+").length); //> a_b_c 3
        show(() -> Pattern.compile("a\\b").matcher("a\u203fb").find()); //> false
        show(() -> "\u00c9T\u00c9".matches("(?i)\u00e9t\u00e9") + " " + "STRASSE".matches("(?i)stra\u00dfe")); //> true true
        show(() -> Pattern.compile("[\u0430-\u044f]+", Pattern.CASE_INSENSITIVE).matcher("\u0414\u0410").matches()); //> true
        show(() -> "a+b,c$".replaceAll("\\p{Punct}", "")); //> a+bc$
        show(() -> "a\u4e2db".replaceAll("\\p{Han}", "#") + " " + "aB".replaceAll("\\p{uppercase letter}", "#")); //> a#b a#

        // Sets.
        show(() -> "a1:".replaceAll("[[:alpha:]]", "#") + " " + "abc".replaceAll("[a-c--b]", "#")); //> #1: #b#
        show(() -> "abc-".replaceAll("[[a-c]-[b]]", "#") + " " + "abc".replaceAll("[^a-c&&[^b]]", "#")); //> #b#- a#c

        // Lines and code points.
        show(() -> "a\fb".matches("a.b") + " " + "\r\n".matches("(?s).") + " " + "".matches("(?m)^")); //> false true true
        show(() -> "a\ud83d\ude00".split("").length + " " + "\ud83d\ude00b".replaceAll("(?<=^.)b", "#").endsWith("#")); //> 2 true

        // Refusals.
        show(() -> Pattern.compile("\\{a}")); //> PatternSyntaxException: Syntax error in regexp pattern near index 4
        show(() -> Pattern.compile("(a)\\2")); //> PatternSyntaxException: Back-reference to a non-existent capture group near index 5
        show(() -> Pattern.compile("a", Pattern.UNICODE_CHARACTER_CLASS)); //> IllegalArgumentException: UNICODE_CHARACTER_CLASS flag not supported
        show(() -> Pattern.compile("a").matcher("b").group()); //> IllegalStateException: No successful match so far
        show(() -> new Scanner("a}b").useDelimiter("}").next()); //> a

        // What a pattern says of itself is what it was given.
        Pattern named = Pattern.compile("(?i)(?<word>\\w+) \\k<word>", Pattern.MULTILINE);
        show(() -> named + " " + named.flags() + " " + named.matcher("ab AB").replaceAll("${word}")); //> (?i)(?<word>\w+) \k<word> 8 ab

        StringBuilder changing = new StringBuilder("a1b2");
        Matcher digits = Pattern.compile("\\d").matcher(changing);
        changing.setLength(0);
        show(() -> digits.find() + " " + digits.group() + " " + digits.reset().find()); //> true 1 false

        Class<?> runtime = Class.forName("dalvik.system.VMRuntime");
        runtime.getMethod("setTargetSdkVersion", int.class).invoke(runtime.getMethod("getRuntime").invoke(null), 28);
        show(() -> Arrays.toString("ab".split("")) + " " + "ab".replaceAll("(a)", "$x$10")); //> [, a, b] xa0b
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
