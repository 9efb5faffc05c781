/**
 * A program whose loop can be made endless, with no way out. Only the end of the VM stops it, so it is set spinning once
 * every other program has run.
 */
abstract class Endless extends Program {
    private static Endless newest;

    private final Endless previous = newest;

    Endless(long seed, int uses, int length, int ticks, int fitting) {
        super(seed, uses, length, ticks, fitting);
        newest = this;
    }

    static void spinAll() throws InterruptedException {
        if (newest == null || !Spinner.IS_WANTED) {
            return;
        }
        for (Endless program = newest; program != null; program = program.previous) {
            new Spinner(program).begin();
        }
        Spinner.collectMeanwhile();
    }
}
