//! needs: jdk
import java.util.concurrent.locks.LockSupport;

/** A permit is kept, but only one; an unpark, an interrupt or the clock ends a park. */
public class Parking {
    static volatile int turn;

    static void play(int first, Thread[] players) {
        for (int mine = first; mine < 400; mine += 2) {
            while (turn != mine) {
                LockSupport.park(players);
            }
            turn = mine + 1;
            LockSupport.unpark(players[1 - first]);
        }
    }

    public static void main(String[] args) throws Exception {
        LockSupport.unpark(Thread.currentThread());
        LockSupport.park();
        LockSupport.parkNanos(1_000_000);
        LockSupport.parkUntil(System.currentTimeMillis() - 1);
        Thread.currentThread().interrupt();
        LockSupport.park();
        System.out.println(Thread.interrupted());

        Thread[] players = {Thread.currentThread(), null};
        players[1] = new Thread(() -> play(1, players));
        players[1].start();
        while (LockSupport.getBlocker(players[1]) != players) {
            Thread.yield();
        }
        play(0, players);
        players[1].join();
        System.out.println(turn);
    }
}
