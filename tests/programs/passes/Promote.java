/** Cases for the {@code promote} pass: see docs/testing.md. */
public class Promote {
    int total;
    byte small;

    static void changesElement(double[] sums, int at, double[] a) {
        for (int i = 0; i < a.length; i++) {
            sums[at] += a[i];
        }
    }

    void changesField(int[] a) {
        for (int i = 0; i < a.length; i++) {
            total += a[i];
        }
    }

    void changesNarrowFieldOnSomeTrips(int[] a) {
        for (int i = 0; i < a.length; i++) {
            if (a[i] > small) {
                small += a[i];
            }
        }
    }

    static void changesBesideSecondStore(int[] sums, int at, int[] a) {
        for (int i = 0; i < a.length; i++) {
            sums[at] += i;
            a[i] = 1;
        }
    }

    static void leavesStoreToSameArray(int[] a, int at) {
        for (int i = 0; i < a.length; i++) {
            a[at] += i;
            a[i] ^= 1;
        }
    }

    void leavesSecondObject(Promote other, int[] a) {
        for (int i = 0; i < a.length; i++) {
            total += a[i];
            other.total ^= i;
        }
    }

    public static void main(String[] args) {
        Promote one = new Promote();
        long hash = 0;
        for (int n = 1; n < 60; n += 3) {
            int[] ints = new int[n];
            double[] reals = new double[n];
            for (int i = 0; i < n; i++) {
                reals[i] = ints[i] = i * 37 % 101;
            }
            changesElement(reals, n / 2, reals);
            one.changesField(ints);
            one.changesNarrowFieldOnSomeTrips(ints);
            one.leavesSecondObject(one, ints);
            changesBesideSecondStore(ints, n / 2, n < 50 ? new int[n] : ints);
            leavesStoreToSameArray(ints, n / 2);
            hash = hash * 31 + (long) reals[n / 2] + one.total + one.small + ints[n / 2];
        }
        System.out.println(hash);
    }
}
