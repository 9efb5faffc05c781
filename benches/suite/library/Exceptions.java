package library;

import support.Random;
import support.Workload;

/** Exceptions that are thrown through some calls, and whose messages are read. */
public final class Exceptions implements Workload {
    private final String[] words = new Random(1).words(60, 40);

    private static int parse(String word, int depth) {
        return depth == 0 ? Integer.parseInt(word, 30) : parse(word, depth - 1) + 1;
    }

    @Override
    public long run() {
        long sum = 0;
        for (String word : words) {
            try {
                sum += parse(word, word.length());
            } catch (NumberFormatException e) {
                sum += e.getMessage().length();
            }
        }
        return sum;
    }
}
