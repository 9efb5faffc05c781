//! needs: jdk
import java.util.*;
import java.util.stream.*;

public class Containers {
    enum Colour { RED, GREEN, BLUE }

    public static void main(String[] args) {
        List<Integer> numbers = new ArrayList<>(List.of(5, 3, 9, 1, 7, 3));
        Collections.shuffle(numbers, new Random(4));
        System.out.println(numbers + " " + new TreeSet<>(numbers).descendingSet() + " " + numbers.hashCode());
        numbers.sort(Comparator.reverseOrder());
        System.out.println(numbers.subList(1, 4) + " " + new PriorityQueue<>(numbers).peek() + " " + new ArrayDeque<>(numbers));
        try {
            for (Integer number : numbers) {
                numbers.remove(number);
            }
        } catch (ConcurrentModificationException expected) {
            System.out.println(expected);
        }

        // These keys have one hash, so their bucket becomes a tree, which asks reflection whether they are comparable.
        Map<String, Integer> colliding = new HashMap<>(128);
        for (int i = 0; i < 16; i++) {
            StringBuilder key = new StringBuilder();
            for (int bit = 0; bit < 4; bit++) {
                key.append((i >> bit & 1) == 0 ? "Aa" : "BB");
            }
            colliding.put(key.toString(), i);
        }
        System.out.println(colliding.values());
        System.out.println(new EnumMap<>(Map.of(Colour.BLUE, 1, Colour.RED, 2)) + " " + EnumSet.complementOf(EnumSet.of(Colour.RED)));
        System.out.println(new TreeMap<>(Map.of("b", 1, "a", 2, "c", 3)).headMap("c") + " " + new Vector<>(numbers) + new Hashtable<>(Map.of(1, 2)));
        Map<Object, String> weak = new WeakHashMap<>(Map.of(Colour.RED, "held"));
        System.out.println(weak + " " + new IdentityHashMap<>(weak).get(Colour.RED) + " " + BitSet.valueOf(new long[] {0x8005}));
        System.out.println(Arrays.deepToString(new int[2][3]) + Arrays.mismatch(new long[] {1, 2, 3}, new long[] {1, 2, 4}));
        System.out.println(Arrays.equals("abcdefghijk".getBytes(), 1, 10, "xxbcdefghij".getBytes(), 2, 11) + " " + Arrays.hashCode(new char[] {'a', 'b'}));

        Map<Integer, String> byLength = Stream.of("pear", "fig", "plum", "kiwi", "apple")
                .collect(Collectors.groupingBy(String::length, TreeMap::new, Collectors.joining("|", "<", ">")));
        System.out.println(byLength);
        System.out.println(IntStream.rangeClosed(1, 10).mapToObj(i -> List.of(i, -i)).flatMap(List::stream).filter(i -> i > 6).toList());
        System.out.println(DoubleStream.iterate(1, x -> x / 2).limit(5).summaryStatistics() + " " + "a\nbc".lines().mapToInt(String::length).sum());
        System.out.println(LongStream.range(0, 2000).parallel().map(i -> i * i).sum() + " " + Optional.of("x").map(String::toUpperCase));
        System.out.println(UUID.nameUUIDFromBytes(new byte[] {1}) + " " + new StringJoiner(",", "[", "]").add("a").add("b"));
        System.out.println(Base64.getEncoder().encodeToString("dexlift".getBytes()) + " " + HexFormat.of().formatHex(new byte[] {-1, 16}));
        System.out.println(new SplittableRandom(1).nextLong() + " " + new Random(2).nextGaussian());
    }
}
