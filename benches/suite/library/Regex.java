package library;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import support.Random;
import support.Workload;

/** Finds fields in the lines of a log. */
public final class Regex implements Workload {
    private static final Pattern ENTRY = Pattern.compile("(\\d+\\.\\d+) (GET|POST) /([a-z]+)\\?id=(\\d{1,5})");
    private final String log;

    public Regex() {
        Random random = new Random(26);
        StringBuilder lines = new StringBuilder();
        for (String word : random.words(1500, 300)) {
            lines.append("at ").append(random.below(999)).append('.').append(random.below(99));
            lines.append(random.below(3) == 0 ? " PUT /" : " GET /").append(word);
            lines.append("?id=").append(random.below(50_000)).append(" ok\n");
        }
        log = lines.toString();
    }

    @Override
    public long run() {
        long sum = 0;
        for (Matcher matcher = ENTRY.matcher(log); matcher.find(); ) {
            sum += matcher.group(3).length() + Integer.parseInt(matcher.group(4));
        }
        return sum;
    }
}
