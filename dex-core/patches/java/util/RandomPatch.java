package java.util;

import java.util.stream.IntStream;
import jdk.internal.util.random.RandomSupport;

/** A stream of bounded numbers has those that {@code nextInt(bound)} gives. */
final class RandomPatch {
    private RandomPatch() {}

    public static IntStream ints(Random self, int origin, int bound) {
        RandomSupport.checkRange(origin, bound);
        return IntStream.generate(() -> between(self, origin, bound));
    }

    public static IntStream ints(Random self, long count, int origin, int bound) {
        RandomSupport.checkStreamSize(count);
        return ints(self, origin, bound).limit(count);
    }

    private static int between(Random random, int origin, int bound) {
        int width = bound - origin;
        if (width > 0) {
            return origin + random.nextInt(width);
        }
        while (true) {
            int candidate = random.nextInt();
            if (candidate >= origin && candidate < bound) {
                return candidate;
            }
        }
    }
}
