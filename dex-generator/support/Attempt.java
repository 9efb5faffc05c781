/** Some runs of a program on one input, and what came of them. */
final class Attempt implements Runnable {
    /** Exceptions are slow, so a program that keeps throwing is not repeated for long. */
    private static final int MOST_THROWS = 12;

    private final Program program;
    private final Input in;
    private final int repeats;

    long results;
    /** The last exception, if there was any. */
    RuntimeException thrown;

    Attempt(Program program, Input in, int repeats) {
        this.program = program;
        this.in = in;
        this.repeats = repeats;
    }

    @Override
    public void run() {
        long sum = 0;
        int throwsLeft = MOST_THROWS;
        for (int n = 0; n < repeats && throwsLeft > 0; n++) {
            try {
                sum = (sum ^ sum >>> 31) * 1000003 + program.run(in);
            } catch (RuntimeException e) {
                sum = sum * 31 + 1;
                thrown = e;
                throwsLeft--;
            }
        }
        results = sum;
    }
}
