package library;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import support.Random;
import support.Workload;

/** Counts and groups in hash maps, a tree map and lists. */
public final class Maps implements Workload {
    private final String[] words = new Random(22).words(10_000, 1000);

    @Override
    public long run() {
        Map<String, Integer> counts = new HashMap<>();
        Map<Integer, List<String>> buckets = new HashMap<>();
        for (int i = 0; i < words.length; i++) {
            counts.merge(words[i], 1, Integer::sum);
            buckets.computeIfAbsent(i * 31 % 997, key -> new ArrayList<>()).add(words[i]);
        }
        long hash = 0;
        for (Map.Entry<String, Integer> entry : new TreeMap<>(counts).entrySet()) {
            hash = hash * 31 + entry.getKey().length() * entry.getValue();
        }
        for (List<String> bucket : buckets.values()) {
            for (String word : bucket) {
                hash += word.length();
            }
        }
        return hash;
    }
}
