package object;

import support.Random;
import support.Workload;

/** Splits, searches, compares and hashes text. */
public final class StringScanning implements Workload {
    private final String text;

    public StringScanning() {
        StringBuilder builder = new StringBuilder();
        for (String word : new Random(21).words(15_000, 500)) {
            builder.append(word).append(' ');
        }
        text = builder.toString();
    }

    @Override
    public long run() {
        long hash = 0;
        String previous = "";
        for (int start = 0, end; (end = text.indexOf(' ', start)) >= 0; start = end + 1) {
            String word = text.substring(start, end);
            hash = hash * 31 + word.hashCode() + (word.equals(previous) ? 1 : word.compareTo(previous));
            previous = word;
        }
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == 'a' || c == 'e') {
                hash += i;
            }
        }
        return hash + text.indexOf("not there");
    }
}
