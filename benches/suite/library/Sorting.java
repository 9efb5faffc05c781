package library;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import support.Random;
import support.Workload;

/** Sorts integers, and strings by a comparator. */
public final class Sorting implements Workload {
    private final int[] numbers = new Random(23).ints(8000, 1 << 30);
    private final List<String> words = Arrays.asList(new Random(24).words(2500, 2000));

    @Override
    public long run() {
        int[] sorted = numbers.clone();
        Arrays.sort(sorted);
        List<String> list = new ArrayList<>(words);
        list.sort(Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder()));
        return Arrays.hashCode(sorted) * 31L + list.hashCode();
    }
}
