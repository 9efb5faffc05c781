package large;

import java.util.List;
import java.util.Map;
import kotlin.Pair;
import kotlin.collections.CollectionsKt;
import kotlin.collections.MapsKt;
import kotlin.sequences.Sequence;
import kotlin.sequences.SequencesKt;
import kotlin.text.Regex;
import kotlin.text.StringsKt;
import support.Random;
import support.Workload;

/** Kotlin's standard library: sequences, collections and text. */
public final class Kotlin implements Workload {
    private final String text = String.join("; ", new Random(5).words(1000, 400));
    private final Regex vowels = new Regex("[aeiou]+");

    @Override
    public long run() {
        List<String> words = StringsKt.split(text, new String[] {"; ", "\n"}, false, 0);
        Sequence<String> longWords = SequencesKt.filter(CollectionsKt.asSequence(words), word -> word.length() > 3);
        Sequence<String> padded = SequencesKt.map(longWords, word -> StringsKt.padStart(word, 10, '.'));
        List<String> sorted = SequencesKt.toList(SequencesKt.sorted(SequencesKt.distinct(padded)));

        Map<Character, List<String>> groups = CollectionsKt.groupBy(words, word -> word.charAt(0));
        List<Pair<String, String>> pairs = CollectionsKt.zip(sorted, CollectionsKt.reversed(sorted));
        List<List<String>> windows = CollectionsKt.windowed(words, 4, 3, false);
        String joined = CollectionsKt.joinToString(sorted, " ", "[", "]", -1, "", word -> vowels.replace(word, "_"));
        return joined.hashCode() + groups.hashCode() + MapsKt.toMap(pairs).hashCode() + windows.hashCode();
    }
}
