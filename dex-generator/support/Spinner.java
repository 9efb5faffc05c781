/**
 * A thread that runs a program on an input for which its loop never ends. The property {@code spinners=off} leaves these
 * out, and changes no output.
 */
final class Spinner extends Thread {
    static final boolean IS_WANTED = !"off".equals(System.getProperty("spinners"));
    /** The loop may deoptimise at first, and be compiled again. Several collections give it the time. */
    private static final int COLLECTIONS = 4;
    private static final int PAUSE_MILLIS = 2;

    final Input in;
    private final Program program;
    private volatile boolean hasStarted;

    Spinner(Program program) {
        this.program = program;
        Dice dice = new Dice(program.seed);
        in = new Inputs(program, dice).ordinary();
        in.pace = 0;
        in.first = dice.below(4) == 0 ? 0 : Integer.MAX_VALUE - 2 - dice.below(40);
        in.last = Integer.MAX_VALUE;
        in.lowest = Integer.MIN_VALUE;
        in.even |= 1;
        setDaemon(true);
    }

    @Override
    public void run() {
        hasStarted = true;
        new Attempt(program, in, 1).run();
    }

    void begin() throws InterruptedException {
        start();
        while (!hasStarted) {
            Thread.sleep(1);
        }
    }

    /** Never returns, if a spinner is in a loop with no safepoint. */
    static void collectMeanwhile() throws InterruptedException {
        for (int n = 0; n < COLLECTIONS; n++) {
            Thread.sleep(PAUSE_MILLIS);
            System.gc();
        }
    }
}
