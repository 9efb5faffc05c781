/**
 * Runs generated programs for dexlift's own tests.
 *
 * <p>The arguments are {@code sum} for a line of output for each program or {@code each} for one for each input, the
 * threshold of compilation, the first seed, and the number of programs.
 */
public final class Batch {
    private Batch() {}

    public static void main(String[] args) throws Exception {
        Driver driver = new Driver(Integer.parseInt(args[1]), true, args[0].equals("each"));
        driver.run(Long.parseLong(args[2]), Integer.parseInt(args[3]));
        Endless.spinAll();
    }
}
