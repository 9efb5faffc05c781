import java.lang.ref.WeakReference;

/** A program whose loop can be made endless, but for its test of a flag, an interrupt or a weak reference. */
abstract class Stoppable extends Program {
    private static final WeakReference<Object> NEVER_CLEARED = new WeakReference<>(Input.FIXED);

    /** Keeps the spinner's weak reference from being cleared. */
    private Object anchor;

    Stoppable(long seed, int uses, int length, int ticks, int fitting) {
        super(seed, uses, length, ticks, fitting);
    }

    @Override
    Attempt attempt(Input in, int repeats) {
        in.weak = NEVER_CLEARED;
        return super.attempt(in, repeats);
    }

    @Override
    void whenHot() throws InterruptedException {
        if (!Spinner.IS_WANTED) {
            return;
        }
        Spinner spinner = new Spinner(this);
        anchor = new Object();
        spinner.in.weak = new WeakReference<>(anchor);
        spinner.begin();
        Spinner.collectMeanwhile();

        spinner.in.stop = 1;
        spinner.interrupt();
        anchor = null;
        // A collection keeps the referent if the loop happens to be holding it.
        while (spinner.isAlive()) {
            System.gc();
            spinner.join(1);
        }
    }
}
