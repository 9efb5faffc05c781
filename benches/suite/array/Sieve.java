package array;

import support.Workload;

/** The sieve of Eratosthenes. */
public final class Sieve implements Workload {
    private final boolean[] composite = new boolean[400_000];

    @Override
    public long run() {
        for (int i = 0; i < composite.length; i++) {
            composite[i] = false;
        }
        int count = 0;
        for (int i = 2; i < composite.length; i++) {
            if (!composite[i]) {
                count++;
                for (int j = i + i; j < composite.length; j += i) {
                    composite[j] = true;
                }
            }
        }
        return count;
    }
}
