/** Lives in a file of its own, so each loader that opens that file has its own copy. */
public class Plugin implements Runnable {
    private static int runs;

    @Override
    public void run() {
        System.out.println("run " + ++runs);
    }
}
