package large;

import io.vavr.collection.HashMap;
import io.vavr.collection.List;
import io.vavr.collection.Map;
import io.vavr.collection.TreeSet;
import io.vavr.collection.Vector;
import support.Random;
import support.Workload;

/** Persistent collections, with many lambdas. */
public final class Vavr implements Workload {
    private final String[] words = new Random(9).words(1000, 400);

    @Override
    public long run() {
        Map<String, Integer> none = HashMap.empty();
        Map<String, Integer> counts = List.of(words).foldLeft(none, (map, word) -> map.put(word, 1, Integer::sum));
        Vector<Integer> lengths = Vector.of(words).map(String::length).filter(length -> length > 2).sorted();
        TreeSet<String> repeated = TreeSet.ofAll(counts.filterValues(count -> count > 1).keySet());
        return repeated.mkString(",").hashCode() + lengths.sliding(3).map(Vector::sum).sum().longValue();
    }
}
