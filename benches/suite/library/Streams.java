package library;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import support.Random;
import support.Workload;

/** Filters, maps and groups through streams. */
public final class Streams implements Workload {
    private final List<String> words = Arrays.asList(new Random(25).words(15_000, 1000));

    @Override
    public long run() {
        long groups = words.stream()
            .filter(word -> word.length() > 3)
            .collect(Collectors.groupingBy(word -> word.charAt(0), Collectors.summingInt(String::length)))
            .hashCode();
        long squares = IntStream.range(0, 40_000).filter(i -> i % 3 != 0).mapToLong(i -> (long) i * i).sum();
        return groups + squares + words.stream().map(String::length).distinct().count();
    }
}
