import com.google.common.base.*;
import com.google.common.cache.*;
import com.google.common.collect.*;
import com.google.common.eventbus.*;
import com.google.common.graph.*;
import com.google.common.hash.*;
import com.google.common.io.*;
import com.google.common.math.*;
import com.google.common.net.InternetDomainName;
import com.google.common.primitives.*;
import com.google.common.reflect.TypeToken;
import com.google.common.util.concurrent.*;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Executors;

/** Indexes a made-up text with Guava's collections, caches, hashes, graphs and futures. */
public class GuavaWork {
    public static class Listener {
        @Subscribe
        public void hear(String event) {
            System.out.println("heard " + event);
        }
    }

    public static void main(String[] args) throws Exception {
        Random random = new Random(1);
        List<String> syllables = Splitter.fixedLength(2).splitToList("kalominetusorabe");
        List<String> words = Lists.newArrayList();
        for (int i = 0; i < 30_000; i++) {
            words.add(Joiner.on("").join(Iterables.limit(Iterables.skip(Iterables.cycle(syllables), random.nextInt(8)), 1 + random.nextInt(3)))
                    + syllables.get(random.nextInt(8)));
        }
        Multiset<String> counts = TreeMultiset.create(words);
        System.out.println(Iterables.limit(Multisets.copyHighestCountFirst(counts).entrySet(), 5));
        System.out.println(Maps.transformValues(Multimaps.index(counts.elementSet(), String::length).asMap(), java.util.Collection::size));
        Table<Character, Integer, Integer> table = TreeBasedTable.create();
        words.forEach(word -> table.row(word.charAt(0)).merge(word.length(), 1, Integer::sum));
        System.out.println(table);
        RangeSet<Integer> ranges = TreeRangeSet.create();
        counts.entrySet().forEach(entry -> ranges.add(Range.closedOpen(entry.getCount(), entry.getCount() + 1)));
        System.out.println(ranges + " " + ImmutableBiMap.of("a", 1, "b", 2).inverse() + Sets.powerSet(ImmutableSet.of(1, 2, 3)).size());

        LoadingCache<String, Long> cache = CacheBuilder.newBuilder().concurrencyLevel(1).maximumSize(100).recordStats()
                .build(CacheLoader.from(word -> Hashing.farmHashFingerprint64().hashBytes(word.getBytes()).asLong()));
        BloomFilter<CharSequence> filter = BloomFilter.create(Funnels.stringFunnel(StandardCharsets.UTF_8), 200);
        Hasher hasher = Hashing.murmur3_128().newHasher();
        MutableGraph<String> graph = GraphBuilder.directed().allowsSelfLoops(true).build();
        for (String word : words) {
            hasher.putLong(cache.get(word));
            filter.put(word);
            graph.putEdge(word.substring(0, 2), word.substring(2, 4));
        }
        System.out.println(hasher.hash() + " " + cache.stats().hitCount() + " " + filter.approximateElementCount() + " " + graph.edges().size());
        System.out.println(Graphs.hasCycle(graph) + " " + Ordering.natural().leastOf(Graphs.reachableNodes(graph, "ka"), 3));
        System.out.println(BaseEncoding.base32().encode(ByteSource.wrap(Ints.toByteArray(77)).hash(Hashing.sha256()).asBytes()));
        System.out.println(BigIntegerMath.binomial(200, 100) + " " + LongMath.isPrime((1L << 61) - 1) + " " + Stats.of(1, 2, 4).sampleVariance());
        System.out.println(UnsignedBytes.lexicographicalComparator().compare("abcdefghij".getBytes(), "abcdefghik".getBytes()) < 0);
        System.out.println(CaseFormat.LOWER_CAMEL.to(CaseFormat.UPPER_UNDERSCORE, "dexLift") + " " + InternetDomainName.from("a.b.co.uk").topPrivateDomain());
        System.out.println(new TypeToken<Map<String, List<int[]>>>() {}.resolveType(Map.class.getTypeParameters()[1]));

        EventBus bus = new EventBus();
        bus.register(new Listener());
        bus.post("an event");
        ListeningExecutorService pool = MoreExecutors.listeningDecorator(Executors.newFixedThreadPool(3));
        List<ListenableFuture<Integer>> sizes = Lists.newArrayList();
        for (List<String> part : Lists.partition(words, 5000)) {
            sizes.add(Futures.transform(pool.submit(() -> ImmutableSortedSet.copyOf(part)), ImmutableSet::size, pool));
        }
        System.out.println(Futures.allAsList(sizes).get());
        pool.shutdown();
    }
}
