/** Cases for the {@code stores} pass: see docs/testing.md. */
public class Stores {
    int plain;
    volatile int shared;

    static void changesRounds(int[] a) {
        a[1] += a[0];
        a[0] ^= a[1];
        a[1] += a[0];
        a[0] ^= a[1];
    }

    void changesField(int x) {
        plain = x;
        add(2);
    }

    private void add(int more) {
        plain += more;
    }

    static void leavesBeforeCheck(int[] a, int i) {
        a[0] = 1;
        a[i] = 2;
        a[0] = 3;
    }

    static int leavesBeforeAliasedLoad(int[] a, int[] b) {
        int before = b[0];
        a[0] = 1;
        int seen = b[0];
        a[0] = 2;
        return before + seen;
    }

    void leavesVolatile() {
        shared = 1;
        plain = 1;
        shared = 2;
        plain = 2;
    }

    public static void main(String[] args) {
        int[] a = {3, 5};
        Stores stores = new Stores();
        changesRounds(a);
        stores.leavesVolatile();
        stores.changesField(a[1]);
        System.out.println(a[0] + " " + stores.plain + " " + leavesBeforeAliasedLoad(a, a));
        try {
            leavesBeforeCheck(a, 2);
        } catch (ArrayIndexOutOfBoundsException e) {
            System.out.println(a[0]);
        }
    }
}
