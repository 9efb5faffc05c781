/**
 * Runs generated programs, and prints the seed and a checksum for each.
 *
 * <p>A program first gets ordinary inputs until it is hot, then varied ones, then a few hostile ones. Compiling is what
 * costs, and a hostile input usually throws the compiled code away. So most programs stop there, and only some go round
 * again to be compiled with what the VM has learnt.
 */
final class Driver {
    /** Above dexlift's default, so that the programs of a standalone file get hot with no options. */
    private static final int STANDALONE_THRESHOLD = 2000;
    private static final int PROBE_CALLS = 24;
    /** A program with fewer ticks than this has few values in an input, and so is given more inputs. */
    private static final int BRIEF = 6;

    private final int threshold;
    private final boolean hashesMessages;
    private final boolean printsEachInput;
    private Program program;
    private Inputs inputs;
    private long sum;

    /**
     * @param threshold the calls and loop iterations after which the VM compiles a method
     * @param hashesMessages whether the messages of exceptions count; they differ among VMs
     */
    Driver(int threshold, boolean hashesMessages, boolean printsEachInput) {
        this.threshold = threshold;
        this.hashesMessages = hashesMessages;
        this.printsEachInput = printsEachInput;
    }

    /** What {@code Main} calls in a standalone file. */
    static void standalone(long firstSeed, int count) throws Exception {
        new Driver(STANDALONE_THRESHOLD, false, false).run(firstSeed, count);
    }

    void run(long firstSeed, int count) throws Exception {
        for (int n = 0; n < count; n++) {
            run((Program) Class.forName("P" + unsigned(firstSeed + n)).newInstance());
        }
    }

    private static String unsigned(long seed) {
        long tens = (seed >>> 1) / 5;
        return seed >= 0 ? Long.toString(seed) : Long.toString(tens) + (seed - 10 * tens);
    }

    void run(Program next) throws InterruptedException {
        Dice dice = new Dice(next.seed);
        program = next;
        inputs = new Inputs(program, dice);
        sum = 0;
        if ((program.uses & 1 << Uses.TAGS) != 0) {
            trainProbes(dice.below(3) != 0);
        }
        // Hostile inputs that come first are in the profile, so the compiled code has to handle them itself.
        int earlyHostile = dice.below(4) == 0 ? 4 : 0;
        for (int n = 0; n < earlyHostile; n++) {
            attempt(inputs.hostile(), 1);
        }
        int rounds = dice.below(100) == 0 ? 4 : dice.below(10) == 0 ? 2 : 1;
        for (int round = 0; round < rounds; round++) {
            // Code that has been thrown away is compiled again after half of the threshold.
            warmUp(round == 0 ? threshold * 5 / 4 : threshold * 2 / 3);
            for (int n = program.ticks < BRIEF ? 8 : 3; n > 0; n--) {
                attempt(inputs.varied(), 1);
            }
            if (round == 0) {
                program.whenHot();
            }
            for (int n = program instanceof Concurrent ? 1 : 3; n > 0; n--) {
                attempt(inputs.hostile(), 1);
            }
        }
        System.out.println(unsigned(program.seed) + ": " + sum);
        System.out.flush();
    }

    private void trainProbes(boolean passesNull) {
        Input in = inputs.ordinary();
        for (int n = 0; n < PROBE_CALLS; n++) {
            int tag = n % 3;
            Object thing = tag == 1 && passesNull ? null : in.things[program.fitting];
            sum = Checksum.ofThing(sum, program.follow(in, thing, tag)) + program.measure(in, thing, tag);
        }
    }

    /** The runs are spread over several inputs, so that the profile sees some variety. */
    private void warmUp(int ticks) {
        int runs = ticks / program.ticks + 1;
        int count = Math.min(runs, program.ticks < BRIEF ? 6 : 3);
        for (int n = 0; n < count; n++) {
            attempt(inputs.ordinary(), (runs + n) / count);
        }
    }

    private void attempt(Input in, int repeats) {
        Attempt attempt = program.attempt(in, repeats);
        long outcome = attempt.results;
        RuntimeException thrown = attempt.thrown;
        if (thrown != null) {
            outcome = Checksum.of(outcome, thrown.getClass().getName().hashCode());
            String message = hashesMessages ? thrown.getMessage() : null;
            outcome = message == null ? outcome : Checksum.of(outcome, message.hashCode());
        }
        long memory = inputs.hash();
        sum = Checksum.of(Checksum.of(sum, outcome), memory);
        if (printsEachInput) {
            System.out.println(repeats + " x (" + inputs + "): " + attempt.results
                + (thrown == null ? "" : ", " + thrown) + ", memory " + memory);
            System.out.flush();
        }
    }
}
