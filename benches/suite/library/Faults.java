package library;

import support.Random;
import support.Workload;

/** Bounds, null and division faults, caught in the method that makes them. */
public final class Faults implements Workload {
    private final int[] indices = new Random(1).ints(300, 80);
    private final int[] table = new Random(2).ints(64, 4);
    private final String[] names = {"one", "three", null, "seven"};

    @Override
    public long run() {
        long sum = 0;
        for (int index : indices) {
            try {
                int entry = table[index];
                sum += names[entry].length() + 100 / entry;
            } catch (ArrayIndexOutOfBoundsException e) {
                sum += 1;
            } catch (NullPointerException e) {
                sum += 2;
            } catch (ArithmeticException e) {
                sum += 3;
            }
        }
        return sum;
    }
}
