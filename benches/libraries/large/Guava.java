package large;

import com.google.common.base.CharMatcher;
import com.google.common.base.Joiner;
import com.google.common.base.Splitter;
import com.google.common.cache.CacheBuilder;
import com.google.common.cache.CacheLoader;
import com.google.common.cache.LoadingCache;
import com.google.common.collect.HashBasedTable;
import com.google.common.collect.HashMultiset;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.ImmutableSortedSet;
import com.google.common.collect.Multimap;
import com.google.common.collect.Multimaps;
import com.google.common.collect.Multiset;
import com.google.common.collect.Multisets;
import com.google.common.collect.Sets;
import com.google.common.collect.Table;
import java.util.List;
import java.util.Set;
import support.Random;
import support.Workload;

/** Collections, a cache and text utilities. */
public final class Guava implements Workload {
    private final String text = String.join(", ", new Random(3).words(1200, 400));

    @Override
    public long run() {
        List<String> words = ImmutableList.copyOf(Splitter.on(',').trimResults(CharMatcher.whitespace()).split(text));
        Multiset<String> counts = Multisets.copyHighestCountFirst(HashMultiset.create(words));
        Multimap<Integer, String> byLength = Multimaps.index(counts.elementSet(), String::length);
        Set<String> early = ImmutableSortedSet.copyOf(words.subList(0, 300));
        Set<String> late = ImmutableSet.copyOf(words.subList(900, 1200));

        LoadingCache<String, Integer> vowels = CacheBuilder.newBuilder()
                .maximumSize(100)
                .build(CacheLoader.from(word -> CharMatcher.anyOf("aeiou").countIn(word)));
        Table<Character, Integer, Integer> table = HashBasedTable.create();
        for (String word : words) {
            table.row(word.charAt(0)).merge(word.length(), vowels.getUnchecked(word), Integer::sum);
        }
        return Joiner.on('/').join(Sets.intersection(early, late)).hashCode() + byLength.size() + table.hashCode();
    }
}
