/** Cases for the {@code tables} pass: see docs/testing.md. */
public class Tables {
    static int[] leaked;

    static int changesFilled(int month) {
        int[] days = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
        return days[month];
    }

    static String changesStrings(int i) {
        String[] names = {"zero", null, "two"};
        return names[i];
    }

    static double changesNarrowAndWide(int i) {
        byte[] bytes = {-128, 127, -1};
        char[] chars = {'\uffff', 'a', 0};
        short[] shorts = {-300, 0, 300};
        double[] reals = {-0.5, 1e100, 0};
        return (bytes[i] + chars[i] + shorts[i]) * reals[i];
    }

    static int leavesVariableEntry(int i) {
        int[] values = {1, i, 3};
        return values[i];
    }

    static int leavesChangedAfterReading(int i) {
        int[] values = {1, 2, 3};
        int before = values[i];
        values[1] = 20;
        return before * values[i];
    }

    static int leavesChangedOnOneWay(int i) {
        int[] values = {1, 2, 3};
        if (i == 0) {
            values[2] = 30;
        }
        return values[i];
    }

    static int leavesLeaked(int i) {
        int[] values = {1, 2, 3};
        leaked = values;
        leaked[i]++;
        return values[i];
    }

    static int leavesReadInLoop(int n) {
        int[] weights = {1, 2, 3, 4};
        int sum = 0;
        for (int i = 0; i < n; i++) {
            sum += weights[i & 3];
        }
        return sum;
    }

    public static void main(String[] args) {
        long sum = 0;
        for (int i = 0; i < 90; i++) {
            sum = sum * 31 + changesFilled(i % 12) + String.valueOf(changesStrings(i % 3)).hashCode();
            sum = sum * 31 + Double.doubleToLongBits(changesNarrowAndWide(i % 3)) + leavesVariableEntry(i % 3);
            sum = sum * 31 + leavesChangedAfterReading(i % 3) + leavesChangedOnOneWay(i % 3) + leavesLeaked(i % 3);
            sum += leavesReadInLoop(i % 7);
        }
        System.out.println(sum);
        try {
            changesFilled(12);
        } catch (ArrayIndexOutOfBoundsException e) {
            System.out.println(e.getMessage().contains("12"));
        }
    }
}
