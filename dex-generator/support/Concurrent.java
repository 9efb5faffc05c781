/**
 * A program that two threads run at once, on one input. It changes what they share only by adding to it under a lock, and
 * reads none of that otherwise, so the outcome does not depend on their timing.
 */
abstract class Concurrent extends Program {
    Concurrent(long seed, int uses, int length, int ticks, int fitting) {
        super(seed, uses, length, ticks, fitting);
    }

    @Override
    Attempt attempt(Input in, int repeats) {
        Attempt theirs = new Attempt(this, in, repeats);
        Thread worker = new Thread(theirs);
        worker.start();
        Attempt ours = super.attempt(in, repeats);
        try {
            worker.join();
        } catch (InterruptedException e) {
            throw new AssertionError(e);
        }
        ours.results = Checksum.of(ours.results, theirs.results);
        return ours;
    }
}
