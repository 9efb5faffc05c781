package library;

import support.Random;
import support.Workload;

/** Searches, compares and hashes lines, and the page that they make. */
public final class TextSearch implements Workload {
    private final String[] lines = new String[200];
    private final String page;

    public TextSearch() {
        for (int i = 0; i < lines.length; i++) {
            lines[i] = "org/example/" + String.join("/", new Random(i / 2).words(1 + i / 2 % 12, 50));
        }
        page = String.join("\n", lines);
    }

    @Override
    public long run() {
        long sum = page.indexOf(lines[lines.length - 1]) + page.indexOf('#') + page.lastIndexOf(lines[2]);
        for (int i = 1; i < lines.length; i++) {
            String line = lines[i];
            sum += line.indexOf('z') + line.lastIndexOf('/') + line.indexOf("/ab") + line.compareTo(lines[i - 1]);
            sum += line.equals(lines[i - 1]) ? line.substring(4).hashCode() : 0;
            sum += line.startsWith("org/example/a") ? 1 : 0;
        }
        return sum;
    }
}
