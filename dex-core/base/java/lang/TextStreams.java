package java.lang;

import java.util.Spliterator;
import java.util.Spliterators;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/** Streams over text. Each reads its text when the terminal operation starts. */
final class TextStreams {
    private static final int TRAITS = Spliterator.ORDERED | Spliterator.SIZED | Spliterator.SUBSIZED;

    private TextStreams() {}

    static IntStream chars(CharSequence text) {
        return StreamSupport.intStream(() -> split(text, false), TRAITS, false);
    }

    static IntStream codePoints(CharSequence text) {
        return StreamSupport.intStream(() -> split(text, true), TRAITS, false);
    }

    static Stream<String> lines(String text) {
        return Stream.of(StringLines.lines(text));
    }

    private static Spliterator.OfInt split(CharSequence text, boolean joinPairs) {
        int[] values = new int[text.length()];
        int count = 0;
        for (int i = 0; i < values.length; ) {
            int value = joinPairs ? Character.codePointAt(text, i) : text.charAt(i);
            values[count++] = value;
            i += Character.charCount(value);
        }
        return Spliterators.spliterator(values, 0, count, Spliterator.ORDERED);
    }
}
