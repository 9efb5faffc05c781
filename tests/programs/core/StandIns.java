import java.util.Arrays;
import java.util.Objects;
import java.util.Random;

/** The java.util classes that are there without a JDK give the JDK's results. */
public class StandIns {
    public static void main(String[] args) {
        Random random = new Random(42);
        int[] numbers = new int[300];
        for (int i = 0; i < numbers.length; i++) {
            numbers[i] = random.nextInt(i % 2 == 0 ? 64 : Integer.MAX_VALUE / 3 * 2) - 30;
        }
        Arrays.sort(numbers, 3, 290);
        System.out.println(Arrays.hashCode(numbers) + " " + Arrays.binarySearch(numbers, 3, 290, 7));
        byte[] bytes = new byte[7];
        random.nextBytes(bytes);
        System.out.println(Arrays.toString(bytes) + random.nextLong() + " " + random.nextFloat() + " " + random.nextBoolean());
        double[] reals = {random.nextGaussian(), Double.NaN, 0, -0.0, random.nextGaussian(), -1, random.nextDouble()};
        Arrays.sort(reals);
        System.out.println(Arrays.toString(Arrays.copyOfRange(reals, 1, 9)));
        String[] words = "the quick brown fox is over a dog".split(" ");
        Arrays.sort(words, (a, b) -> a.length() - b.length());
        System.out.println(Arrays.toString(Arrays.copyOf(words, 9)));
        Arrays.sort(words);
        Object[] nested = {words, new int[][] {{1}, null}, 'c'};
        System.out.println(Arrays.deepToString(nested) + Arrays.deepHashCode(nested) + Arrays.deepEquals(nested, nested.clone()));
        System.out.println(Objects.hash(1, "a", null) + " " + Objects.equals(null, "a") + " " + Arrays.equals(reals, reals.clone()));
    }
}
