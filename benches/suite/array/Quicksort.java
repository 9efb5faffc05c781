package array;

import support.Random;
import support.Workload;

/** Quicksort of random integers. */
public final class Quicksort implements Workload {
    private final int[] input = new Random(8).ints(16_000, 1 << 30);
    private final int[] work = new int[input.length];

    static void sort(int[] a, int low, int high) {
        int pivot = a[(low + high) >>> 1];
        int i = low;
        int j = high;
        while (i <= j) {
            while (a[i] < pivot) {
                i++;
            }
            while (a[j] > pivot) {
                j--;
            }
            if (i <= j) {
                int swapped = a[i];
                a[i++] = a[j];
                a[j--] = swapped;
            }
        }
        if (low < j) {
            sort(a, low, j);
        }
        if (i < high) {
            sort(a, i, high);
        }
    }

    @Override
    public long run() {
        System.arraycopy(input, 0, work, 0, work.length);
        sort(work, 0, work.length - 1);
        long hash = 0;
        for (int i = 0; i < work.length; i += 16) {
            hash = hash * 31 + work[i];
        }
        return hash;
    }
}
