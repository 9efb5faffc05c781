/** Cases for the {@code locks} pass: see docs/testing.md. */
public class Relocking {
    static final Object SHARED = new Object();
    Object lock = new Object();
    int count;

    void changesTwice() {
        synchronized (this) {
            count++;
        }
        synchronized (this) {
            count *= 3;
        }
    }

    void changesLoopOverField(int n) {
        for (int i = 0; i < n; i++) {
            synchronized (lock) {
                count += i;
            }
        }
    }

    void leavesOtherObject() {
        synchronized (this) {
            count++;
        }
        synchronized (SHARED) {
            count *= 3;
        }
    }

    void leavesCallBetween() {
        synchronized (this) {
            count++;
        }
        boolean isHeld = Thread.holdsLock(this);
        synchronized (this) {
            count += isHeld ? 1000 : 0;
        }
    }

    static void leavesEachOfMany(Relocking[] all) {
        for (Relocking each : all) {
            synchronized (each) {
                each.count++;
            }
        }
    }

    public static void main(String[] args) {
        Relocking[] all = {new Relocking(), new Relocking()};
        for (int i = 0; i < 70; i++) {
            all[0].changesTwice();
            all[0].changesLoopOverField(i % 9);
            all[1].leavesOtherObject();
            all[1].leavesCallBetween();
            leavesEachOfMany(all);
        }
        System.out.println(all[0].count + " " + all[1].count);
        System.out.println(Thread.holdsLock(all[0]) || Thread.holdsLock(all[0].lock));
    }
}
