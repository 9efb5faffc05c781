//! args: portable
/**
 * Runs generated programs on inputs that are first ordinary, so that profiles form, and then not.
 *
 * <p>The arguments are a form of output, then class names: P and a seed. {@code sum} prints a line for each program,
 * {@code each} one for each input, and {@code portable} is {@code sum} without the messages of exceptions.
 */
public class Main {
    private static final int ORDINARY = 8;
    private static final int RUNS = 24;

    public static void main(String[] args) throws ClassNotFoundException {
        boolean each = args[0].equals("each");
        boolean messages = !args[0].equals("portable");
        Inputs inputs = new Inputs();
        for (int i = 1; i < args.length; i++) {
            Class.forName(args[i]);
            Program program = Program.newest;
            inputs.start(Long.parseLong(args[i].substring(1)));
            long sum = 0;
            for (int run = 0; run < RUNS; run++) {
                Input in = inputs.next(run >= ORDINARY && run % 4 != 1);
                long result = 0;
                RuntimeException thrown = null;
                try {
                    result = program.run(in);
                } catch (RuntimeException e) {
                    thrown = e;
                    result = e.getClass().getName().hashCode();
                    result += messages && e.getMessage() != null ? e.getMessage().hashCode() : 0;
                }
                long memory = inputs.hash();
                sum = (sum * 31 + result) * 31 + memory;
                if (each) {
                    System.out.println("input " + run + " (" + inputs + "): " + (thrown == null ? result : thrown)
                        + ", memory " + memory);
                }
            }
            System.out.println(sum);
            System.out.flush();
        }
    }
}

/** Each subclass makes its one instance as it is initialised. */
abstract class Program {
    static Program newest;

    Program() {
        newest = this;
    }

    abstract long run(Input in);
}
