/** A generated program. Its constructor says what inputs suit it. */
abstract class Program {
    final long seed;
    /** The parts of an input that it uses, as in {@link Uses}. */
    final int uses;
    /** The usual length of its arrays. */
    final int length;
    /** About how many calls and loop iterations one run counts towards its compilation. */
    final int ticks;
    /** Which of {@link Input#things} passes the casts that are meant to succeed. */
    final int fitting;

    Program(long seed, int uses, int length, int ticks, int fitting) {
        this.seed = seed;
        this.uses = uses;
        this.length = length;
        this.ticks = ticks;
        this.fitting = fitting;
    }

    abstract long run(Input in);

    /**
     * The two probes cast {@code o} unless the tag is 0, and use it if the tag is 2. The driver forms their profiles with
     * objects that pass the cast, and {@link #run} then calls them with others.
     */
    Object follow(Input in, Object o, int tag) {
        return null;
    }

    int measure(Input in, Object o, int tag) {
        return 0;
    }

    /** Runs the program on one input, several times over. */
    Attempt attempt(Input in, int repeats) {
        Attempt attempt = new Attempt(this, in, repeats);
        attempt.run();
        return attempt;
    }

    /** Called once the program is hot, before its hostile inputs. It may do nothing that shows in the output. */
    void whenHot() throws InterruptedException {}
}
