package library;

import java.nio.charset.StandardCharsets;
import support.Random;
import support.Workload;

/** Encodes and decodes words, and long texts in ASCII, with accents and in Chinese. */
public final class Utf8 implements Workload {
    private final String[] texts = new Random(1).words(100, 100);

    public Utf8() {
        String prose = String.join(" ", new Random(2).words(1500, 500));
        texts[0] = prose;
        texts[1] = prose.replace('e', '\u00e9').replace('q', '\u20ac');
        char[] ideographs = new char[2000];
        for (int i = 0; i < ideographs.length; i++) {
            ideographs[i] = (char) (0x4e00 + 7 * i);
        }
        texts[2] = new String(ideographs);
    }

    @Override
    public long run() {
        long sum = 0;
        for (String text : texts) {
            byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
            sum += bytes.length + new String(bytes, StandardCharsets.UTF_8).length();
        }
        return sum;
    }
}
