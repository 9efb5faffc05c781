package array;

import support.Workload;

/** Array literals and string constants: const-string, filled-new-array and fill-array-data. */
public final class Literals implements Workload {
    static String dayName(int day) {
        String[] names = {"Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"};
        return names[day % names.length];
    }

    static int monthLength(int month) {
        int[] lengths = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
        return lengths[month % lengths.length];
    }

    static int largest(int... values) {
        int largest = values[0];
        for (int value : values) {
            largest = Math.max(largest, value);
        }
        return largest;
    }

    @Override
    public long run() {
        long sum = 0;
        for (int i = 0; i < 40_000; i++) {
            sum += dayName(i).length() + largest(monthLength(i), i & 63, 29);
        }
        return sum;
    }
}
