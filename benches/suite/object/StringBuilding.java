package object;

import support.Random;
import support.Workload;

/** Appends and concatenates words and numbers. */
public final class StringBuilding implements Workload {
    private final String[] words = new Random(20).words(256, 256);

    @Override
    public long run() {
        long hash = 0;
        for (int line = 0; line < 1000; line++) {
            StringBuilder text = new StringBuilder();
            for (int i = 0; i < 12; i++) {
                text.append(words[(line + i * 7) & 255]).append('=').append(line * i).append(", ");
            }
            String entry = "line " + line + ": " + text;
            hash = hash * 31 + entry.length() + entry.charAt(entry.length() / 2);
        }
        return hash;
    }
}
