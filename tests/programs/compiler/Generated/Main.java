/**
 * Generated programs that are kept as tests. To keep another, copy its Java into this folder and add it to the list.
 *
 * <p>{@code support} is a link to the generator's own classes.
 */
public class Main {
    /** That of the tests' {@code eager} mode. */
    private static final int THRESHOLD = 50;

    public static void main(String[] args) throws InterruptedException {
        Program[] programs = {new P77(), new P78()};
        Driver driver = new Driver(THRESHOLD, false, false);
        for (Program program : programs) {
            driver.run(program);
        }
    }
}
