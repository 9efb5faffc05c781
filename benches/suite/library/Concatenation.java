package library;

import support.Random;
import support.Workload;

/** Joins literals, words and numbers with {@code +}. */
public final class Concatenation implements Workload {
    private final String[] words = new Random(1).words(200, 100);
    private final String[] results = new String[words.length];

    @Override
    public long run() {
        long sum = 0;
        for (int i = 1; i < words.length; i++) {
            results[i] = "id=" + 7919 * i + ", name=" + words[i] + ';';
            results[i - 1] = words[i - 1] + "." + words[i];
            sum += results[i].length();
        }
        return sum;
    }
}
